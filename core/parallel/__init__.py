"""Work shared among threads, processes or a cluster, and kept on disk so that runs can resume."""
