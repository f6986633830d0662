package Ceilings with Elaborate_Body is
end Ceilings;
