package dev.weir.sandbox.world;

import dev.weir.atproto.syntax.Did;
import dev.weir.atproto.syntax.Handle;
import dev.weir.queryapi.http.HttpError;
import dev.weir.sandbox.network.Account;
import dev.weir.sandbox.network.Credentials;
import dev.weir.sandbox.network.Network;
import dev.weir.sandbox.words.Dice;
import java.security.SecureRandom;
import java.time.InstantSource;
import java.util.Locale;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Makes accounts for people. Each begins with an empty repository. */
public record SignUps(Network network, InstantSource clock) {
    public static final String DOMAIN = ".test";

    private static final Pattern FREE_CHOICE =
            Pattern.compile("[a-z0-9][a-z0-9-]{1,16}[a-z0-9]" + Pattern.quote(DOMAIN));

    /**
     * Signs up a handle, which may lack its domain.
     *
     * @throws HttpError if the handle cannot be had
     */
    public Account create(String typed, Function<Handle, Credentials> credentials) {
        String name = typed.strip().replaceFirst("^@", "").toLowerCase(Locale.ROOT);
        name = name.contains(".") ? name : name + DOMAIN;
        if (Handle.isValid(name) && !name.endsWith(DOMAIN)) {
            throw new HttpError(400, "UnsupportedDomain", "Every handle here ends in " + DOMAIN);
        } else if (!FREE_CHOICE.matcher(name).matches()) {
            throw new HttpError(
                    400,
                    "InvalidHandle",
                    "Before " + DOMAIN
                            + ", a handle has 3 to 18 letters, digits and hyphens, with no hyphen at either end");
        }
        Handle handle = new Handle(name);
        synchronized (network) {
            if (network.resolve(handle).isPresent()) {
                throw HttpError.invalidRequest("The handle " + handle + " is taken");
            } else if (network.accounts().size() >= Network.MAX_ACCOUNTS) {
                throw HttpError.invalidRequest("The sandbox has " + Network.MAX_ACCOUNTS
                        + " accounts, which is its limit. Start the demo on a new folder");
            }
            Did did = network.signUp(handle, new Dice(new SecureRandom()).key(), clock.instant());
            network.claim(did, credentials.apply(handle));
            network.begin(did, clock.instant());
            return network.find(did).orElseThrow();
        }
    }

    /** A handle that is free. */
    public Handle suggestion() {
        return IntStream.iterate(1, number -> number + 1)
                .mapToObj(number -> new Handle("tester" + number + DOMAIN))
                .filter(handle -> network.resolve(handle).isEmpty())
                .findFirst()
                .orElseThrow();
    }
}
