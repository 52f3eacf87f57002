"""The stages that data passes through, and the command line and pages over them."""
