package dev.weir.sandbox.network;

import java.util.List;
import java.util.function.Supplier;

/** Where a network keeps its changes, so that it can carry on after a restart. */
public interface Journal {
    /** Keeps nothing. */
    Journal NONE = new Journal() {
        @Override
        public void append(Change change, Supplier<List<Change>> everythingBefore) {}

        @Override
        public void sync() {}
    };

    /** Keeps a change. The supplier gives the shortest history that leads up to it, to start afresh from. */
    void append(Change change, Supplier<List<Change>> everythingBefore);

    /** Returns when all that was appended would survive a power cut. */
    void sync();
}
