"""Private: the lives of subsystems, and of the equipment that they make up."""
