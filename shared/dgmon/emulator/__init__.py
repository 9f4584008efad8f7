"""The whole stack in one process: the template's resources on moto, and its real handlers behind one port."""
