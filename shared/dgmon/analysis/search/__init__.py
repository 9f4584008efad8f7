"""Finding sites by what describes them and by how they perform."""
