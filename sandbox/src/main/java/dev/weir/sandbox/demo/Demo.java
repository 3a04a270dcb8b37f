package dev.weir.sandbox.demo;

import dev.weir.atproto.concurrent.Supervisor;
import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.syntax.Did;
import dev.weir.atproto.syntax.RecordUri;
import dev.weir.lexicons.plan.AppPlan;
import dev.weir.queryapi.http.Handler;
import dev.weir.queryapi.http.Response;
import dev.weir.sandbox.host.Sandbox;
import dev.weir.sandbox.host.SandboxSettings;
import dev.weir.sandbox.network.FileJournal;
import dev.weir.sandbox.network.Network;
import dev.weir.sandbox.server.Labeler;
import dev.weir.sandbox.stratos.StandIn;
import dev.weir.sandbox.words.Dice;
import dev.weir.sandbox.world.AppView;
import dev.weir.sandbox.world.KnownLexicons;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The network behind {@code weir demo}: on loopback, kept in a folder, and with a month of history when it is new. */
public final class Demo implements AutoCloseable {
    private static final Did STRATOS = new Did("did:plc:demostratosdemostratos22");
    private static final long SMALLEST_REWRITE = 24L * 1024 * 1024;
    private static final int STEPS_PER_FAULT = 10;
    private static final Duration WAIT_FOR_READER = Duration.ofMillis(50);

    private final FileJournal journal;
    private final FileJournal privateJournal;
    private final Network network;
    private final StandIn stratos;
    private final Dice dice;
    private final Director director;
    private final Gallery gallery;
    private final Sandbox sandbox;
    private volatile Supplier<List<AppPlan>> apps;
    private @Nullable Supervisor writer;

    /** Opens the network and serves it. It has records for these apps, and stays still until {@link #keepWriting}. */
    public Demo(Path folder, List<AppPlan> first, SandboxSettings settings) throws IOException {
        apps = () -> first;
        journal = new FileJournal(folder.resolve("journal"), SMALLEST_REWRITE);
        network = journal.restore();
        dice = new Dice(network.lastSeq());
        privateJournal = new FileJournal(folder.resolve("stratos"), SMALLEST_REWRITE);
        stratos = new StandIn(network, STRATOS, privateJournal);
        director = new Director(network, stratos, dice, Instant.now());
        playForApps();
        gallery = Gallery.publish(network, Instant.now());
        Labeler labeler = DemoLabels.of(network);
        Map<String, Handler> others =
                new HashMap<>(Map.of("/" + STRATOS, request -> Response.json(200, stratos.document())));
        labeler.paths().forEach(path -> others.put(path, labeler));
        sandbox = new Sandbox(
                network, folder, settings, new KnownLexicons(() -> apps.get()), others, InstantSource.system());
    }

    /** The address of its relay, PLC directory, PDS and handle resolver. */
    public URI url() {
        return sandbox.url();
    }

    /** What {@code /status} says of it. */
    public MapValue describe() {
        return sandbox.describe();
    }

    /** Tells it which Weir reads it, and how to find the apps that this serves, which may change. */
    public void introduce(AppView weir, Supplier<List<AppPlan>> served) {
        sandbox.introduce(weir);
        apps = served;
    }

    /** Its labeler, which is at the same address. */
    public Did labeler() {
        return DemoLabels.DID;
    }

    /** The record that leads to one for each renderer of pages. Its author publishes their components. */
    public RecordUri tour() {
        return gallery.tour();
    }

    public StandIn stratos() {
        return stratos;
    }

    public Network network() {
        return network;
    }

    /**
     * Starts the clock.
     *
     * @param rate commits a second, as far as this machine and the reader keep up; 0 for none
     * @param withFaults whether to mix in bad traffic
     * @param cursor how far the reader has got for good. The network waits rather than forget a frame after that
     */
    public synchronized void keepWriting(double rate, boolean withFaults, LongSupplier cursor) {
        if (rate == 0) {
            return;
        }
        long interval = (long) (Duration.ofSeconds(1).toNanos() / rate);

        writer = new Supervisor("The demo network", stop -> {
            long due = System.nanoTime();
            while (stop.pause(Duration.ofNanos(due - System.nanoTime()))) {
                if (network.lastSeq() - cursor.getAsLong() > Network.WINDOW / 2) {
                    due = System.nanoTime() + WAIT_FOR_READER.toNanos();
                    continue;
                }
                playForApps();
                if (withFaults && dice.oneIn(STEPS_PER_FAULT)) {
                    director.misbehave(Instant.now());
                }
                director.step(Instant.now());
                // It makes up for a short delay, but not for a laptop's night of sleep.
                due = Math.max(
                        due + interval,
                        System.nanoTime() - Duration.ofSeconds(1).toNanos());
            }
        });
    }

    private void playForApps() {
        director.playFor(apps.get().stream().map(DemoApp::of).toList(), Instant.now());
    }

    @Override
    public synchronized void close() throws IOException {
        if (writer != null) {
            writer.close();
        }
        sandbox.close();
        stratos.close();
        privateJournal.close();
        journal.close();
    }
}
