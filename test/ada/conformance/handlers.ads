package Handlers with Elaborate_Body is
end Handlers;
