package dev.weir.pages.fields;

import static dev.weir.pages.fields.Kind.DOCUMENT;
import static dev.weir.pages.fields.Kind.LIST;
import static dev.weir.pages.fields.Kind.NUMBER;
import static dev.weir.pages.fields.Kind.OBJECT;
import static dev.weir.pages.fields.Kind.PICTURE;
import static dev.weir.pages.fields.Kind.REFERENCE;
import static dev.weir.pages.fields.Kind.SOUND;
import static dev.weir.pages.fields.Kind.TEXT;
import static dev.weir.pages.fields.Kind.TIME;
import static dev.weir.pages.fields.Kind.WEB;

import dev.weir.lexicons.pages.Part;
import java.util.List;
import java.util.Set;

/**
 * What lexicons commonly call a part.
 *
 * @param names the likeliest first
 * @param kinds what a field of such a name must hold to be that part
 */
record CommonNames(Part part, List<String> names, Set<Kind> kinds) {
    /** A field is the first part that takes it. */
    static final List<CommonNames> ALL = List.of(
            of(Part.SUBJECT, "subject target", REFERENCE),
            of(Part.TITLE, "title name displayName subject heading headline", TEXT),
            of(Part.SUBTITLE, "subtitle artist tagline pronouns", TEXT),
            of(Part.MARKDOWN, "markdown", TEXT),
            of(Part.BODY, "content body blocks pages", DOCUMENT),
            of(Part.BODY, "content text plaintext body message textContent bio", TEXT, DOCUMENT, WEB),
            of(Part.SUMMARY, "description summary blurb excerpt", TEXT),
            of(Part.AVATAR, "avatar icon logo", PICTURE, WEB),
            of(Part.BANNER, "banner coverImage header headerImage", PICTURE, WEB),
            of(Part.IMAGE, "image images photo photos picture thumbnail cover imageUrl", PICTURE, WEB, LIST, OBJECT),
            of(Part.AUDIO, "audio audioBlob audioUrl", SOUND, WEB),
            of(Part.DURATION, "duration", NUMBER),
            of(Part.URL, "url uri link href website", WEB, TEXT),
            of(Part.PARENT, "reply parent inReplyTo replyTo", REFERENCE, OBJECT),
            of(Part.EMBED, "embed embeds media attachments", OBJECT, LIST, REFERENCE),
            of(Part.STARTS, "startsAt startTime startDate start", TIME),
            of(Part.ENDS, "endsAt endTime endDate end", TIME),
            of(Part.TIME, "publishedAt createdAt indexedAt updatedAt timestamp date", TIME),
            of(Part.PLACE, "location locations place venue", TEXT, OBJECT, LIST),
            of(Part.TAGS, "tags categories topics keywords labels", LIST),
            of(Part.ITEMS, "items links entries records children options uris", LIST));

    private static CommonNames of(Part part, String names, Kind... kinds) {
        return new CommonNames(part, List.of(names.split(" ")), Set.of(kinds));
    }
}
