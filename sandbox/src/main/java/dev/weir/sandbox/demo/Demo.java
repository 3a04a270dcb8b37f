package dev.weir.sandbox.demo;

import dev.weir.atproto.concurrent.Supervisor;
import dev.weir.atproto.syntax.Did;
import dev.weir.atproto.syntax.RecordUri;
import dev.weir.lexicons.plan.AppPlan;
import dev.weir.queryapi.http.Handler;
import dev.weir.queryapi.http.HttpServer;
import dev.weir.queryapi.http.Response;
import dev.weir.sandbox.network.FileJournal;
import dev.weir.sandbox.network.Network;
import dev.weir.sandbox.server.Labeler;
import dev.weir.sandbox.server.NetworkRoutes;
import dev.weir.sandbox.server.OpenDoor;
import dev.weir.sandbox.server.OwnRecords;
import dev.weir.sandbox.server.ServiceAuth;
import dev.weir.sandbox.stratos.StandIn;
import dev.weir.sandbox.words.Dice;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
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
    private final HttpServer server;
    private @Nullable Supervisor writer;

    /** Opens the network and serves it. It has records for these apps, and stays still until {@link #keepWriting}. */
    public Demo(Path folder, List<AppPlan> apps) throws IOException {
        journal = new FileJournal(folder.resolve("journal"), SMALLEST_REWRITE);
        network = journal.restore();
        dice = new Dice(network.lastSeq());
        privateJournal = new FileJournal(folder.resolve("stratos"), SMALLEST_REWRITE);
        stratos = new StandIn(network, STRATOS, privateJournal);
        director = new Director(network, stratos, dice, Instant.now());
        playFor(apps);
        gallery = Gallery.publish(network, Instant.now());
        Labeler labeler = DemoLabels.of(network);
        Handler routes = new NetworkRoutes(network);
        Map<String, Handler> extras = Map.of(
                "/" + STRATOS,
                request -> Response.json(200, stratos.document()),
                ServiceAuth.PATH,
                new ServiceAuth(network));
        server = LastPort.serve(folder.resolve("port"), request -> {
            if (OpenDoor.takes(request)) {
                return new OpenDoor(network, this::url).handle(request);
            } else if (OwnRecords.takes(request)) {
                return new OwnRecords(network).handle(request);
            }
            return (labeler.takes(request) ? labeler : extras.getOrDefault(request.path(), routes)).handle(request);
        });
    }

    /** The address of its relay, PLC directory, PDS and handle resolver. */
    public URI url() {
        return URI.create("http://127.0.0.1:" + server.port());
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
     * @param apps those that are being served, which may change
     */
    public synchronized void keepWriting(
            double rate, boolean withFaults, LongSupplier cursor, Supplier<List<AppPlan>> apps) {
        if (rate == 0) {
            return;
        }
        long interval = (long) (Duration.ofSeconds(1).toNanos() / rate);
        Mischief mischief = new Mischief(network, dice);
        writer = new Supervisor("The demo network", stop -> {
            long due = System.nanoTime();
            while (stop.pause(Duration.ofNanos(due - System.nanoTime()))) {
                if (network.lastSeq() - cursor.getAsLong() > Network.WINDOW / 2) {
                    due = System.nanoTime() + WAIT_FOR_READER.toNanos();
                    continue;
                }
                if (withFaults && dice.oneIn(STEPS_PER_FAULT)) {
                    mischief.step(Instant.now());
                }
                playFor(apps.get());
                director.step(Instant.now());
                // It makes up for a short delay, but not for a laptop's night of sleep.
                due = Math.max(
                        due + interval,
                        System.nanoTime() - Duration.ofSeconds(1).toNanos());
            }
        });
    }

    private void playFor(List<AppPlan> apps) {
        director.playFor(apps.stream().map(DemoApp::of).toList(), Instant.now());
    }

    @Override
    public synchronized void close() throws IOException {
        if (writer != null) {
            writer.close();
        }
        server.close();
        stratos.close();
        privateJournal.close();
        journal.close();
    }
}
