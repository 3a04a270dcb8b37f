package dev.weir.sandbox.samples;

import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.syntax.RepoPath;
import dev.weir.sandbox.network.Write;

/** A valid record, with its {@code $type}, and a key of the kind that its lexicon asks for. */
public record Sample(RepoPath path, MapValue record) {
    public Write write() {
        return Write.put(path, record);
    }
}
