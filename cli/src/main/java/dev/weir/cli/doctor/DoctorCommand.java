package dev.weir.cli.doctor;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.Logger;
import dev.weir.atproto.concurrent.StopSignal;
import dev.weir.atproto.data.DataJson;
import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.http.GuardedHttpClient;
import dev.weir.cli.client.Session;
import dev.weir.cli.commands.RunCommand;
import dev.weir.cli.options.Command;
import dev.weir.cli.options.CommandException;
import dev.weir.cli.options.Given;
import dev.weir.cli.options.Option;
import dev.weir.cli.options.Terminal;
import dev.weir.cli.settings.AppSettings;
import dev.weir.cli.settings.LogLevel;
import dev.weir.cli.settings.Roles;
import dev.weir.cli.settings.ServerSettings;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.slf4j.LoggerFactory;

/** {@code weir doctor}. */
public final class DoctorCommand implements Command {
    private static final Duration TIME_LIMIT = Duration.ofSeconds(30);
    private static final String INDENT = " ".repeat(21);

    @Override
    public String name() {
        return "doctor";
    }

    @Override
    public String summary() {
        return "Check all that weir run needs with these options, and say how to mend what is wrong.";
    }

    @Override
    public List<Option<?>> options() {
        return Stream.concat(new RunCommand().options().stream(), Stream.of(Session.JSON))
                .toList();
    }

    @Override
    public void run(Given given, Terminal terminal, StopSignal stop) {
        Examination examination = Examination.read(given);
        // No check uses the other settings, but one that would stop a start is reported as a start reports it.
        AppSettings.read(given);
        ServerSettings.read(given, examination.roles().has(Roles.Role.API));
        options().forEach(given::all);
        given.check();

        Map<String, Finding> findings =
                examine(examination, given.find(LogLevel.OPTION).equals(Optional.of(LogLevel.DEBUG)), stop);
        List<String> failed = findings.keySet().stream()
                .filter(name -> requireNonNull(findings.get(name)).verdict() == Finding.Verdict.FAILED)
                .toList();
        if (given.find(Session.JSON).orElse(false)) {
            terminal.out()
                    .println(DataJson.toText(MapValue.builder()
                            .put("ok", failed.isEmpty())
                            .put(
                                    "checks",
                                    findings.entrySet().stream()
                                            .map(entry -> toValue(entry.getKey(), entry.getValue()))
                                            .toList())
                            .build()));
        } else {
            findings.forEach((name, finding) -> terminal.say(describe(name, finding)));
            terminal.say(
                    failed.isEmpty()
                            ? "\nNo check has failed. To see whether a running Weir keeps up, run: weir status"
                            : "\n");
        }
        if (!failed.isEmpty()) {
            throw new CommandException("Failed: " + String.join(", ", failed) + ".");
        }
    }

    /** The parts that are borrowed from the roles would log what the findings say anyway. */
    private static Map<String, Finding> examine(Examination examination, boolean isVerbose, StopSignal stop) {
        Logger log = (Logger) LoggerFactory.getLogger("dev.weir");
        Level before = log.getLevel();
        (isVerbose ? LogLevel.DEBUG : LogLevel.ERROR).apply();
        try (GuardedHttpClient http = examination.network().newClient()) {
            return Check.runAll(examination.checks(http), TIME_LIMIT, stop);
        } finally {
            log.setLevel(before);
        }
    }

    private static String describe(String name, Finding finding) {
        String verdict = finding.verdict() == Finding.Verdict.FAILED
                ? "FAILED"
                : finding.verdict().label();
        String text = finding.detail()
                + finding.remedy().lines().map(line -> "\nTo mend: " + line).collect(joining());
        return "%-8s %-11s %s".formatted(verdict, name, text.replace("\n", "\n" + INDENT));
    }

    private static MapValue toValue(String name, Finding finding) {
        return MapValue.builder()
                .put("name", name)
                .put("status", finding.verdict().label())
                .put("detail", finding.detail())
                .putText("remedy", finding.remedy().isEmpty() ? null : finding.remedy())
                .build();
    }
}
