//! Crashes, their backtraces, and the large stack.
