"""Programs that run one peer each, in a process of their own."""
