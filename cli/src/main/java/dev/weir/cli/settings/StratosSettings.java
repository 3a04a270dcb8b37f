package dev.weir.cli.settings;

import dev.weir.atproto.syntax.Did;
import dev.weir.cli.options.Given;
import dev.weir.cli.options.Option;
import dev.weir.cli.options.Parsers;
import dev.weir.stratos.service.Access;
import dev.weir.stratos.service.StratosServices;
import dev.weir.stratos.service.Tokens;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The Stratos services that may be called, and how. No problem that is noted quotes a secret. */
public record StratosSettings(List<Access> services) {
    private static final Pattern FOR_ONE = Pattern.compile("(did:[a-z]+:[^=\\s]+)\\s*=\\s*(.*)", Pattern.DOTALL);

    /** A value for one service, or for the only one. */
    private record Choice<T>(@Nullable Did service, T value) {}

    private static final Option<Did> SERVICE = new Option<>(
            "--stratos",
            Option.Kind.REPEATABLE,
            "DID",
            Parsers::serviceDid,
            "A Stratos service whose private records are fetched, and shown to its members. Default: none.");
    private static final Option<Choice<String>> SECRET = choice(
            "--stratos-secret",
            "TEXT",
            StratosSettings::secret,
            "The secret that a Stratos service wants. Other users can see a command line: prefer the variable, or the file.");
    private static final Option<Choice<String>> SECRET_FILE = choice(
            "--stratos-secret-file",
            "FILE",
            text -> secret(PasswordSettings.lineOf(Parsers.path(text))),
            "A file that holds that secret. Default: none, and Weir signs service tokens.");
    private static final Option<Choice<Access.Carrier>> CARRIER = choice(
            "--stratos-auth",
            "bearer|syncToken|token",
            StratosSettings::carrier,
            "Where its stream wants the credential: in a header, or in that parameter. Default: each is tried.");

    /** For a command that opens no stream. */
    public static final List<Option<?>> LOOKUP_OPTIONS = List.of(SERVICE, SECRET, SECRET_FILE);

    public static final List<Option<?>> OPTIONS = List.of(SERVICE, SECRET, SECRET_FILE, CARRIER);

    private static <T> Option<Choice<T>> choice(
            String name, String label, Function<String, T> parser, String description) {
        return new Option<>(
                name,
                Option.Kind.REPEATABLE,
                "[DID=]" + label,
                text -> {
                    Matcher forOne = FOR_ONE.matcher(text);
                    return forOne.matches()
                            ? new Choice<>(Parsers.serviceDid(forOne.group(1)), parser.apply(forOne.group(2)))
                            : new Choice<>(null, parser.apply(text));
                },
                description);
    }

    public static StratosSettings read(Given given) {
        List<Did> services = given.all(SERVICE).stream().distinct().toList();
        Map<Did, String> secrets = new HashMap<>();
        assign(given, SECRET, services, secrets);
        assign(given, SECRET_FILE, services, secrets);
        Map<Did, Access.Carrier> carriers = new HashMap<>();
        assign(given, CARRIER, services, carriers);
        return new StratosSettings(services.stream()
                .map(service -> new Access(service, secrets.get(service), carriers.get(service)))
                .toList());
    }

    /** One service must never be sent another's secret, so with several, each value names its own. */
    private static <T> void assign(Given given, Option<Choice<T>> option, List<Did> services, Map<Did, T> values) {
        for (Choice<T> choice : given.all(option)) {
            Did service = choice.service() == null && services.size() == 1 ? services.get(0) : choice.service();
            if (service == null) {
                given.reject(
                        option,
                        services.isEmpty()
                                ? "it needs --stratos"
                                : "there are several services, so write DID= in front");
            } else if (!services.contains(service)) {
                given.reject(option, service + " is not named by --stratos");
            } else if (values.put(service, choice.value()) != null) {
                given.reject(option, "there is more than one for " + service + ". Keep one");
            }
        }
    }

    private static String secret(String text) {
        if (!text.matches("[ -~]+")) {
            throw new IllegalArgumentException("a secret is one line of ASCII");
        }
        return text;
    }

    private static Access.Carrier carrier(String text) {
        return switch (text.toLowerCase(Locale.ROOT).replaceAll("[-_]", "")) {
            case "bearer", "header" -> Access.Carrier.BEARER;
            case "synctoken" -> Access.Carrier.SYNC_TOKEN;
            case "token" -> Access.Carrier.TOKEN;
            default -> throw new IllegalArgumentException("it is one of bearer, syncToken and token");
        };
    }

    public StratosSettings with(Access another) {
        return new StratosSettings(Stream.concat(
                        services.stream().filter(access -> !access.service().equals(another.service())),
                        Stream.of(another))
                .toList());
    }

    /** Calls nobody yet. */
    public StratosServices open(NetworkSettings network, Tokens tokens) {
        return new StratosServices(services, tokens, network.outbound(), network.plc(), network.trustedHosts());
    }
}
