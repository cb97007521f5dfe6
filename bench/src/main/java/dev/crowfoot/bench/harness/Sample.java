package dev.crowfoot.bench.harness;

/** One round's figures. The first four are per unit of work; 0 means not measured. */
record Sample(
    double wallNanos,
    double cpuNanos,
    double allocatedBytes,
    double calls,
    double threads,
    double memoryBytes) {}
