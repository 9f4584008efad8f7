"""The scheduled functions' work. A schedule and the API both start a job by a message on the job's FIFO queue."""
