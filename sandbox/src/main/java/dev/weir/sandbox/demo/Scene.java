package dev.weir.sandbox.demo;

import dev.weir.atproto.syntax.Nsid;
import dev.weir.atproto.syntax.RepoPath;
import dev.weir.sandbox.network.Write;
import java.util.List;
import java.util.Set;

/** One kind of thing that people do on the network. It decides what is written, and {@link Community} commits it. */
interface Scene {
    /** What it writes. No two scenes share a collection. */
    Set<Nsid> collections();

    /** How many of its records an account holds before the oldest go. */
    int recordsEach();

    /** Whether a record stays when its account is full. An account must have only a few such. */
    boolean isLasting(RepoPath path);

    /** What the actor writes now, in one commit. It may be nothing. */
    List<Write> act(Turn turn);
}
