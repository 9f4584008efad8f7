"""The HTTP API. A route declares its access, parameters and answer once: checks and openapi.yaml both follow."""
