"""Running students' notebooks, each in a kernel of its own."""
