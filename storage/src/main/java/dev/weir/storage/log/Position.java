package dev.weir.storage.log;

/**
 * The next offset to read in a partition.
 *
 * @param leaderEpoch that of the entry before it, or -1. With it, a log that has lost its tail is noticed
 */
public record Position(long offset, int leaderEpoch) {}
