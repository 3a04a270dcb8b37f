package dev.weir.ingest.pipeline;

import java.util.concurrent.CompletableFuture;
import java.util.function.LongSupplier;

/**
 * What came of telling an account's tracker something.
 *
 * @param written completes when its entries, and all before them, are in the log
 * @param recordsBefore an offset past the account's last record so far; {@link Long#MAX_VALUE} until that is written
 * @param leftOut how many of its records were not written, because the account is full
 */
public record Decision<T>(T result, CompletableFuture<Boolean> written, LongSupplier recordsBefore, int leftOut) {}
