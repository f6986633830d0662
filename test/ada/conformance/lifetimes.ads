package Lifetimes with Elaborate_Body is
end Lifetimes;
