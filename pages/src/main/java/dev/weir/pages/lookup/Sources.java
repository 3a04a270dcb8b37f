package dev.weir.pages.lookup;

import dev.weir.atproto.syntax.Did;
import dev.weir.queryapi.blobs.BlobRoute;
import dev.weir.queryapi.stubs.Readers;
import dev.weir.queryapi.viewers.ViewerTokens;
import dev.weir.queryapi.xrpc.Snapshots;
import java.util.List;

/**
 * Where pages get what they show.
 *
 * @param trusted those whose components and definitions count, after the apps' own choice
 */
public record Sources(
        Snapshots snapshots,
        Readers readers,
        OnDemand onDemand,
        BlobRoute blobs,
        ViewerTokens tokens,
        List<Did> trusted) {}
