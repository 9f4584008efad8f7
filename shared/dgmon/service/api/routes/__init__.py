"""A module for each subject. `dgmon.service.api.functions` says which function serves it."""
