package dev.weir.sandbox.words;

import java.util.ArrayList;
import java.util.List;

/** Makes up what bloggers and their readers write. */
public record Prose(Dice dice) {
    /** Any of its sentences can follow any other. */
    private record Topic(List<String> tags, List<String> titles, List<String> sentences) {
        Topic(String tags, String titles, String sentences) {
            this(Words.split(tags), titles.lines().toList(), sentences.lines().toList());
        }
    }

    private static final List<Topic> ENGLISH = List.of(
            new Topic("gardening, seasons, outdoors", """
                    What the frost left standing
                    A balcony is enough
                    In defence of weeds
                    Saving seeds, badly
                    The year of too many courgettes""", """
                    The beans came up a week before anybody expected them.
                    I have stopped digging, and the soil seems grateful.
                    Nothing grows in the north corner except mint and regret.
                    A neighbour left a tray of seedlings by the gate, with no note.
                    The rain barrel was empty by the middle of June.
                    Slugs took the lettuce and left the rocket alone.
                    Next spring I will label the pots, as I say every spring."""),
            new Topic("programming, databases, notes", """
                    The bug that only came at midnight
                    Reading a query plan without fear
                    100% coverage and still broken
                    Why I deleted half of my side project
                    A naïve cache, and what it cost""", """
                    The test passed on my machine, which told me nothing.
                    It turned out to be a time zone, as it usually does.
                    One index took the page from four seconds to nine milliseconds.
                    The log had been saying so for a month.
                    I wrote the slow version first, and kept it to check the fast one.
                    Deleting the retry loop fixed more than adding it had.
                    The fix was one line, and finding it took the weekend."""),
            new Topic("food, recipes, weekend", """
                    Crème brûlée without a torch
                    The café at the end of the tram line
                    Soup for a week of rain
                    Jalapeños, three ways
                    Bread that waits for you""", """
                    Let the onions take twice as long as the recipe says.
                    The dough rests overnight, and so do you.
                    A spoonful of vinegar at the end wakes the whole pot.
                    My grandmother measured this in handfuls.
                    It is better on the second day.
                    Toast the spices until the kitchen tells you to stop.
                    We ate it standing up, straight from the pan."""),
            new Topic("travel, trains, outdoors", """
                    The night train to İstanbul
                    Three days on foot in the Tatras
                    São Paulo before breakfast
                    Missing the last ferry
                    A map with the wrong names""", """
                    The timetable was more of a suggestion.
                    By the second border the carriage had shared all of its food.
                    The path gave out at a stream and began again in a field of goats.
                    I packed for the weather that I wanted.
                    Every station had a cat in charge.
                    We reached the harbour as the lamps came on.
                    The best hour of the trip was spent waiting for a bus."""),
            new Topic("music, recording, notes", """
                    Recording drums in a stairwell
                    An album a week, for a year
                    What tape hiss is good for
                    Learning the cello at forty
                    Notes from a very small tour""", """
                    One microphone in the right place beat four in the wrong ones.
                    The second take had a mistake in it, and we kept it for that.
                    I practise scales while the kettle boils.
                    Eleven people came, and all of them sang.
                    The mix sounded finished until I played it in the car.
                    Most of the arrangement was taking things out.
                    The chorus arrived on a bicycle ride, with nothing to write on."""));

    private static final List<Topic> FOREIGN = List.of(
            new Topic("音楽, 日記", "夜の音楽について\n雨の日の喫茶店\n小さな録音室", """
                    夜になると、古いレコードを一枚だけ聴く。
                    窓の外では雨が静かに降っていた。
                    駅前の喫茶店で新しい曲を書いた。
                    音楽があれば、帰り道も短く感じる。"""),
            new Topic(
                    "stadt, fahrrad", "Unsere Straße im Winter\nMit dem Rad über die Brücke\nGrüße vom Flohmarkt", """
                    Die Straße war am Morgen noch ganz weiß.
                    Beim Bäcker an der Ecke brennt schon früh das Licht.
                    Für den Rückweg nahm ich den Pfad am Fluss.
                    Größer muss eine Stadt gar nicht sein."""),
            new Topic("café, carnet", "Un été sans écran\nLe café d'en face\nÀ la recherche d'un vélo", """
                    Le café ouvre à sept heures, même en hiver.
                    J'ai relu mes carnets de l'année dernière.
                    La fenêtre donne sur une cour pleine de vélos.
                    Il a plu tout l'après-midi, et c'était très bien."""),
            new Topic("книги, дневник", "Книги на зиму\nПисьмо с дачи\nУтренний трамвай", """
                    Зимой я перечитываю старые книги.
                    Трамвай пришёл пустой и тёплый.
                    На даче снова отключили свет.
                    Чай остыл, пока я дописывал эту страницу."""));

    private static final List<String> SEQUELS = Words.split("part two, revisited, a year later, in pictures, again");
    private static final List<String> MASTHEADS = Words.split("Notes, Letters, Journal, Dispatch, Almanac, Review");
    private static final List<String> COMMENTS = Words.split(
            "This is just what I needed today., The same happened to me last year., Is there going to be a second part?, Saved for the weekend., That last line 👏, I read this twice., Très bien écrit !, いい話ですね。");
    private static final List<String> REPLIES = Words.split(
            "Thank you for reading!, I wondered about that too., Good point. I had not thought of it., Same here., It is on my list.");

    public Article article() {
        Topic topic = dice.pick(dice.oneIn(3) ? FOREIGN : ENGLISH);
        String title = dice.pick(topic.titles());
        List<String> sentences = dice.shuffled(topic.sentences());
        List<String> paragraphs = new ArrayList<>();
        for (int next = 1; next < sentences.size(); ) {
            int end = Math.min(sentences.size(), next + dice.between(2, 3));
            paragraphs.add(String.join(" ", sentences.subList(next, end)));
            next = end;
        }
        return new Article(
                ENGLISH.contains(topic) && dice.oneIn(3) ? title + ", " + dice.pick(SEQUELS) : title,
                sentences.get(0),
                dice.shuffled(topic.tags())
                        .subList(0, dice.between(1, topic.tags().size())),
                paragraphs);
    }

    public String publicationName() {
        return new Words(dice).phrase() + " " + dice.pick(MASTHEADS);
    }

    public String comment() {
        return dice.pick(COMMENTS);
    }

    public String reply() {
        return dice.pick(REPLIES);
    }
}
