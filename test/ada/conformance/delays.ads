package Delays with Elaborate_Body is
end Delays;
