package dev.weir.stratos.store;

import dev.weir.atproto.concurrent.Supervisor;
import dev.weir.storage.keys.Keyring;
import dev.weir.storage.postgres.Database;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Looks after the store in the background. Any number of processes may run it. */
public final class StoreUpkeep implements AutoCloseable {
    private static final Duration INTERVAL = Duration.ofSeconds(2);
    private static final int ROUNDS_PER_ACCOUNT_SWEEP = 10;

    /** A process that has yet to get the new key may still be sealing with an old one. */
    private static final Duration RESEAL_INTERVAL = Duration.ofMinutes(1);

    private final List<Supervisor> jobs = new ArrayList<>();

    /** The keys are null in a process that has none. */
    public StoreUpkeep(Database database, @Nullable Keyring keys) {
        Sweeper sweeper = new Sweeper(database);
        jobs.add(new Supervisor("Deleting private records", stop -> {
            for (long round = 0; stop.pause(INTERVAL); round++) {
                sweeper.sweepStubs();
                if (round % ROUNDS_PER_ACCOUNT_SWEEP == 0) {
                    sweeper.sweepAccounts();
                }
            }
        }));
        if (keys != null && keys.keys().size() > 1) {
            Resealer resealer = new Resealer(database, keys);
            jobs.add(new Supervisor("Sealing private records again", stop -> {
                do {
                    resealer.pass(stop);
                } while (stop.pause(RESEAL_INTERVAL));
            }));
        }
    }

    @Override
    public void close() {
        jobs.forEach(Supervisor::close);
    }
}
