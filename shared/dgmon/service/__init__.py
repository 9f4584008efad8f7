"""The stack on AWS: its API and console, its pipeline and jobs, and what it stores."""
