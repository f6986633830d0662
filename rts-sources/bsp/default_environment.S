! The environment task of a program that does not declare it.

	.include "ravenscar.inc"

	environment_task
