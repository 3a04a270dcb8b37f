package dev.weir.pages.lookup;

import dev.weir.queryapi.blobs.BlobRoute;
import dev.weir.queryapi.stubs.Readers;
import dev.weir.queryapi.xrpc.Snapshots;

/** Where pages get what they show. */
public record Sources(Snapshots snapshots, Readers readers, OnDemand onDemand, BlobRoute blobs) {}
