package Dispatching with Elaborate_Body is
end Dispatching;
