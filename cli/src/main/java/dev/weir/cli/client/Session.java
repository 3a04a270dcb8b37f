package dev.weir.cli.client;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.weir.admin.access.AdminPassword;
import dev.weir.atproto.concurrent.StopSignal;
import dev.weir.atproto.data.DataJson;
import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.data.Value;
import dev.weir.cli.options.CommandException;
import dev.weir.cli.options.Given;
import dev.weir.cli.options.Option;
import dev.weir.cli.options.Terminal;
import dev.weir.cli.settings.PasswordSettings;
import dev.weir.storage.jobs.Job;
import dev.weir.storage.jobs.Jobs;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** A command's dealings with the running instance: it starts jobs, follows them, and prints for people or for scripts. */
public record Session(AdminClient client, Terminal terminal, boolean isJson, StopSignal stop) {
    public static final Option<Boolean> JSON = Option.flag("--json", "Print JSON, one value a line.");
    private static final Duration POLL = Duration.ofMillis(100);
    private static final int POLLS_BEFORE_HINT = 30;

    /** A command's own options, and then those that all such commands have. */
    public static List<Option<?>> optionsWith(Option<?>... own) {
        return Stream.of(List.of(own), AdminAddress.OPTIONS, PasswordSettings.OPTIONS, List.<Option<?>>of(JSON))
                .flatMap(List::stream)
                .toList();
    }

    /** Call it after reading the command's own settings: it reports every problem. */
    public static Session open(Given given, Terminal terminal, StopSignal stop) {
        Supplier<URI> address = AdminAddress.read(given);
        AdminPassword password = PasswordSettings.read(given).orElse(null);
        boolean isJson = given.find(JSON).orElse(false);
        given.check();
        return new Session(new AdminClient(address.get(), password, stop), terminal, isJson, stop);
    }

    /** Prints one or the other. */
    public void print(MapValue json, String text) {
        terminal.print(isJson, json, text);
    }

    /** Adds a job, and returns its id. */
    public long start(Job.Kind kind, MapValue.Builder request) {
        return client.send(
                        "POST",
                        client.url("/jobs"),
                        DataJson.toText(request.put("kind", kind.label()).build())
                                .getBytes(UTF_8))
                .integer("id");
    }

    /** Adds a job that works on a file, sends that in parts, and returns the job's id. */
    public long upload(Job.Kind kind, MapValue.Builder request, InputStream content, long bytes) throws IOException {
        long id = start(kind, request.put("bytes", bytes));
        byte[] part = content.readNBytes(Jobs.PART_BYTES);
        for (int number = 0; part.length > 0; number++) {
            client.send("PUT", client.url("/jobs/" + id + "/parts/" + number), part);
            part = content.readNBytes(Jobs.PART_BYTES);
        }
        client.send("POST", client.url("/jobs/" + id + "/start"), new byte[0]);
        return id;
    }

    /** Runs a job to its end, and throws if it fails. */
    public void run(Job.Kind kind, MapValue.Builder request, String label, String unit) {
        finish(kind, start(kind, request), label, unit);
    }

    /** Follows a job to its end, and throws if it fails. */
    public void finish(Job.Kind kind, long id, String label, String unit) {
        Job.Ending ending = follow(id, label, unit);
        print(describe(ending).build(), ending.summary());
        if (!ending.succeeded()) {
            throw new CommandException(
                    "The " + (kind == Job.Kind.REMOVE ? "removal" : kind.label()) + " did not succeed.");
        }
    }

    public static MapValue.Builder describe(Job.Ending ending) {
        return MapValue.builder().put("succeeded", ending.succeeded()).put("summary", ending.summary());
    }

    /** Prints what a job finds, and returns when it has ended and queries show what it did. */
    public Job.Ending follow(long id, String label, String unit) {
        ProgressLine progress = new ProgressLine(terminal, label, unit, System.nanoTime());
        long after = 0;
        int pollsQueued = 0;
        try {
            while (stop.pause(POLL)) {
                try {
                    MapValue job = client.get(client.url("/jobs/" + id, "after", after));
                    List<MapValue> lines = items(job, "lines");
                    for (MapValue line : lines) {
                        progress.clear();
                        if (beginsStage(line)) {
                            progress =
                                    new ProgressLine(terminal, line.text("text"), line.text("unit"), System.nanoTime());
                        } else {
                            print(line.toBuilder().putText("n", null).build(), line.text("text"));
                        }
                        after = line.integer("n");
                    }
                    if (job.text("state").equals(Job.State.QUEUED.label()) && ++pollsQueued == POLLS_BEFORE_HINT) {
                        progress.clear();
                        terminal.err()
                                .println(
                                        "This job has not begun. It waits for an earlier one, or for a process with the"
                                                + " role that does it. weir status shows which.");
                    }
                    boolean succeeded = job.text("state").equals(Job.State.DONE.label());
                    boolean hasEnded = succeeded || job.text("state").equals(Job.State.FAILED.label());
                    if (hasEnded
                            && lines.isEmpty()
                            && client.get(client.url("/settled")).bool("settled")) {
                        return new Job.Ending(succeeded, job.text("summary"));
                    }
                    // The numbers were read before the lines, and so may be those of an earlier stage.
                    if (lines.stream().noneMatch(Session::beginsStage)) {
                        progress.show(job.integer("done"), job.integer("total"), System.nanoTime());
                    }
                } catch (AdminClient.UnavailableException e) {
                    progress.show(0, 0, System.nanoTime());
                }
            }
            throw new CommandException("Stopped.");
        } catch (CommandException e) {
            throw new CommandException(
                    e.getMessage() + " The job is stored, and goes on whenever Weir runs: see weir status.");
        } finally {
            progress.clear();
        }
    }

    private static boolean beginsStage(MapValue line) {
        return line.findText("type").equals(Optional.of("stage"));
    }

    /** The maps in an array field. */
    public static List<MapValue> items(MapValue map, String field) {
        return map.require(field, Value.Array.class).items().stream()
                .map(MapValue.class::cast)
                .toList();
    }

    /** Hands a streamed answer to {@code reader}. After a stop, its next read fails. */
    public void stream(URI url, AdminClient.StreamReader reader) throws IOException {
        client.read(client.open(url), reader);
    }
}
