package dev.weir.pages.music;

import dev.weir.lexicons.queries.Period;
import dev.weir.pages.music.TracksPage.Heading;
import dev.weir.pages.render.Person;
import dev.weir.pages.shell.Head;
import dev.weir.pages.shell.Link;
import dev.weir.pages.shell.Links;
import dev.weir.pages.shell.Wording;
import dev.weir.pages.sites.ApiView;
import dev.weir.pages.sites.Bar;
import dev.weir.pages.sites.Caller;
import dev.weir.pages.sites.Listing;
import dev.weir.pages.sites.Sites;
import dev.weir.queryapi.http.HttpError;
import dev.weir.queryapi.http.Request;
import dev.weir.queryapi.http.Response;
import dev.weir.queryapi.http.Route;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The pages below {@code /music}. */
public record MusicSite(Sites sites) implements Route {
    public static final String ROOT = "/music";
    public static final String NAMESPACE = "dev.weir.music";
    private static final int PAGE = 25;
    private static final int COMMENTS = 100;

    @Override
    public boolean takes(String path) {
        return Sites.isAt(ROOT, path) && sites.has(NAMESPACE);
    }

    @Override
    public String label() {
        return Sites.LABEL;
    }

    @Override
    public Response handle(Request request) {
        return sites.shell().orNotice(request, () -> {
            request.requireRead();
            Caller api = sites.caller(request, NAMESPACE);
            List<String> path = Sites.below(ROOT, request);
            return switch (Sites.shapeOf(path)) {
                case "" -> latest(api);
                case "top" -> top(api);
                case "search" -> search(api);
                case "artist/*" -> artist(api, path.get(1));
                case "likes/*" -> likes(api, path.get(1));
                case "track/*/*" -> track(api, api.uri("track", path.get(1), path.get(2)));
                case "playlist/*/*" -> list(api, "getPlaylist", api.uri("playlist", path.get(1), path.get(2)));
                case "album/*/*" -> list(api, "getAlbum", api.uri("album", path.get(1), path.get(2)));
                default -> throw HttpError.noSuchRoute(request.path());
            };
        });
    }

    private static Response latest(Caller api) {
        return show(
                api,
                head("Latest tracks"),
                Heading.plain("Latest tracks", "Straight from their artists' own repositories, as they are published."),
                List.of(),
                tracks(api, api.page("getLatestTracks", PAGE)),
                "New tracks appear here as soon as they are indexed.");
    }

    private static Response top(Caller api) {
        Period period = api.request().find("period", Period::parse).orElse(Period.WEEK);
        String[] parameters = {"period", period.label(), "limit", Integer.toString(PAGE)};
        List<ApiView> ranked = api.ask("getTopTracks", parameters).views("/groups").stream()
                .flatMap(group -> group.view("/key").stream())
                .toList();
        return api.show(
                head("Top tracks"),
                "music/tracks",
                new TracksPage(
                        bar(api),
                        Heading.plain("Top tracks", "Ranked by the likes that they got in this time."),
                        Stream.of(Period.values())
                                .map(each -> new Link(nameOf(each), api.here("period", each.label())))
                                .toList(),
                        nameOf(period),
                        List.of(),
                        tracks(api, new Listing<>(ranked, null, api.stream("getTopTracks", parameters))),
                        "No track was liked in this time."));
    }

    private static String nameOf(Period period) {
        return switch (period) {
            case DAY -> "Day";
            case WEEK -> "Week";
            case MONTH -> "Month";
            case ALL -> "All time";
        };
    }

    private static Response search(Caller api) {
        String words = api.searched();
        Listing<ApiView> found =
                words.isEmpty() ? new Listing<>(List.of(), null, "") : api.page("search", PAGE, "q", words);
        Map<Boolean, List<ApiView>> areTracks = found.items().stream()
                .collect(Collectors.partitioningBy(view -> view.kind().equals("track")));
        String title = words.isEmpty() ? "Search" : "Results for “" + words + '”';
        return show(
                api,
                head(title).unlisted(),
                Heading.plain(title, ""),
                areTracks.getOrDefault(false, List.of()),
                tracks(api, new Listing<>(areTracks.getOrDefault(true, List.of()), found.next(), found.stream())),
                words.isEmpty()
                        ? "Type the name of a track, an artist or a playlist."
                        : "No track, artist or playlist fits. Try fewer words.");
    }

    private static Response artist(Caller api, String actor) {
        ApiView artist = api.one("getArtist", "actor", actor);
        Person person = artist.person();
        String did = person.did().value();
        String bio = artist.view("/bio")
                .filter(view -> view.warning() == null)
                .map(view -> view.text("/record/bio"))
                .orElse("");
        String kicker = person.address() + " · " + Wording.count(artist.number("/trackCount"), "track");
        return api.unlessWarned(
                artist,
                () -> show(
                        api,
                        head(person.name())
                                .describedAs(Wording.shorten(bio, 200))
                                .picturedBy(person.avatar())
                                .ofKind("profile")
                                .at(Track.artistOf(artist, api.links()).address()),
                        new Heading(kicker, person.name(), bio, person, null),
                        Stream.of("getArtistAlbums", "getPlaylists")
                                .flatMap(query -> api.ask(query, "actor", did).views("/items").stream())
                                .toList(),
                        tracks(api, api.page("getArtistTracks", PAGE, "actor", did)),
                        "This account has published no track."));
    }

    private static Response likes(Caller api, String actor) {
        Listing<ApiView> likes = api.page("getActorLikes", PAGE, "actor", actor);
        List<ApiView> liked = likes.items().stream()
                .flatMap(like -> like.view("/track").stream())
                .toList();
        String whose = likes.items().isEmpty()
                ? ""
                : "By " + likes.items().get(0).person().name() + ", the latest first.";
        return show(
                api,
                head("Liked tracks").unlisted(),
                Heading.plain("Liked tracks", whose),
                List.of(),
                tracks(api, new Listing<>(liked, likes.next(), likes.stream())),
                "Press the heart beside a track to keep it here.");
    }

    private static Response list(Caller api, String query, String uri) {
        ApiView list = api.one(query, "uri", uri);
        Link owner = Track.artistOf(list, api.links());
        List<ApiView> tracks = list.views("/tracks");
        String kicker = Tile.kindOf(list) + " · " + Wording.count(tracks.size(), "track");
        return api.unlessWarned(
                list,
                () -> show(
                        api,
                        head(Tile.nameOf(list))
                                .describedAs(kicker + " · " + owner.text())
                                .at(Tile.of(list, api.links()).link().address()),
                        new Heading(kicker, Tile.nameOf(list), "", null, owner),
                        List.of(),
                        tracks(api, new Listing<>(tracks, null, api.stream(query, "uri", list.uri()))),
                        "It has no track that can be shown."));
    }

    private static Response track(Caller api, String uri) {
        ApiView view = api.one("getTrack", "uri", uri);
        Links links = api.links();
        Track track = Track.of(view, links);
        return api.unlessWarned(
                view,
                () -> api.show(
                        head(track.title())
                                .describedAs("A track by " + track.artist().text())
                                .ofKind("music.song")
                                .picturedBy(track.warning() == null ? track.cover() : null)
                                .at(track.link()),
                        "music/track",
                        new TrackPage(
                                bar(api),
                                track,
                                view.time("/record/createdAt"),
                                view.text("/record/album"),
                                view.text("/record/description"),
                                view.views("/featured").stream()
                                        .map(guest -> Track.artistOf(guest, links))
                                        .toList(),
                                api.page("getComments", COMMENTS, "uri", view.uri())
                                        .map(comment -> remark(api, comment)),
                                Math.max(
                                        0,
                                        api.request().find("t", Long::parseLong).orElse(0L)),
                                api.stream("getTrack", "uri", view.uri()))));
    }

    private static TrackPage.Remark remark(Caller api, ApiView comment) {
        long millis = comment.number("/record/timestampMs");
        return new TrackPage.Remark(
                comment.uri(),
                comment.person(),
                Track.artistOf(comment, api.links()).address(),
                comment.text("/record/text"),
                millis,
                api.here("t", Long.toString(millis / 1000)),
                comment.warning());
    }

    private static Listing<Track> tracks(Caller api, Listing<ApiView> views) {
        return views.map(view -> Track.of(view, api.links()));
    }

    private static Response show(
            Caller api, Head head, Heading heading, List<ApiView> others, Listing<Track> tracks, String empty) {
        List<Tile> tiles =
                others.stream().map(view -> Tile.of(view, api.links())).toList();
        return api.show(head, "music/tracks", new TracksPage(bar(api), heading, List.of(), "", tiles, tracks, empty));
    }

    private static Head head(String title) {
        return new Head(title).using("sites/site.css", "sites/music.css", "sites/music.js");
    }

    public static Bar bar(Caller api) {
        List<Link> tabs = new ArrayList<>(List.of(new Link("Latest", ROOT), new Link("Top", ROOT + "/top")));
        if (api.viewer() != null) {
            tabs.add(new Link("Liked", ROOT + "/likes/" + api.viewer().value().replace("%", "%25")));
        }
        return api.bar("Music", tabs.toArray(Link[]::new));
    }
}
