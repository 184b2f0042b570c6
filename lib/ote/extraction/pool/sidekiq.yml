---
:queues: [ote]
# A job takes minutes, so a worker that is told to stop gives it back at once.
:timeout: 1
