package dev.weir.pages.render;

import dev.weir.atproto.data.Value;
import dev.weir.atproto.syntax.AtIdentifier;
import dev.weir.atproto.syntax.AtUri;
import dev.weir.atproto.syntax.Did;
import dev.weir.atproto.syntax.Nsid;
import dev.weir.pages.shell.Links;
import dev.weir.queryapi.apps.LiveApps;
import dev.weir.richtext.model.Document;
import dev.weir.richtext.write.Surroundings;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * One request's view of the network, for one thread. Every look-up obeys the apps' rules, takedowns and labels, is
 * remembered for the request, and draws on its one allowance of time and fetches. What is missing, hidden, unreachable or
 * past the allowance is empty.
 */
public interface Visit {
    /** Null if not signed in. */
    @Nullable
    Did viewer();

    LiveApps.Snapshot apps();

    Links links();

    /** Zero once the page must be finished without waiting for any host. */
    Duration timeLeft();

    /** The accounts whose components and definitions the apps trust, in order. Those of the collection's apps come first. */
    List<Did> trusted(Nsid collection);

    /** The collections that the apps take view definitions from. */
    List<Nsid> definitionCollections();

    /** From the index, or if no app has its collection, from its PDS with a proof. A sensitive one needs {@code includeSensitive=true}. */
    Optional<Shown> record(AtUri uri);

    /**
     * A token with which the viewer calls one method of a service. Empty unless they have granted that.
     *
     * @param audience as {@code DID#SERVICE}
     */
    default Optional<String> serviceToken(String audience, Nsid method) {
        return Optional.empty();
    }

    Optional<Person> account(AtIdentifier account);

    /** The card of a record or an account, as trusted HTML. Empty also inside itself, and too deep inside others. */
    Optional<String> card(AtUri uri);

    /** The stylesheets among the assets that cards need. */
    List<String> styles();

    /**
     * An address that a page may load, for one of an account's blobs or for a web address at one of the apps' media
     * origins. Empty for any other value.
     */
    Optional<String> media(Did owner, @Nullable Value value);

    /** A record's long text, in whichever format, with the pages that it keeps in a blob. */
    Optional<Document> body(Shown record);

    /** For writing one document of this account as HTML, with its images, links and cards. */
    Surroundings surroundings(Did owner);
}
