package dev.weir.ingest.rules;

/**
 * What holds for all accounts during one run of ingest.
 *
 * @param numbering identifies the relay's sequence of {@code seq}s
 * @param wantsHistory whether an account's records from before its first frame are wanted
 */
public record Policy(long numbering, boolean wantsHistory) {}
