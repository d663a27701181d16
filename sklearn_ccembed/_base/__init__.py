"""What every layer may use: checks, types, compiling, threads, progress and safe writing."""
