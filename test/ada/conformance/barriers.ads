package Barriers with Elaborate_Body is
end Barriers;
