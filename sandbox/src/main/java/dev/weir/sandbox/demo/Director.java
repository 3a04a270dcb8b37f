package dev.weir.sandbox.demo;

import dev.weir.atproto.syntax.Nsid;
import dev.weir.sandbox.network.Network;
import dev.weir.sandbox.stratos.StandIn;
import dev.weir.sandbox.words.Dice;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Decides which scene plays next, and gives each a past. Most steps go to the scenes that some app reads. */
final class Director {
    private static final Duration HISTORY = Duration.ofDays(30);
    /** With the founders' sign-ups, which take three frames each. */
    private static final int MUSIC_FRAMES = 600;

    private static final int BLOG_STEPS = 200;
    private static final int PRIVATE_STEPS = 50;
    private static final int STEPS_PER_COLLECTION = 60;
    private static final int MAX_SAMPLE_STEPS = 300;
    private static final int STEPS_PER_BYSTANDER = 10;

    private final Network network;
    private final Dice dice;
    private final Timeline timeline;
    private final Community community;
    private final Scene music;
    private final Scene blog;
    private final Scene circles;
    private List<DemoApp> apps = List.of();
    private List<Scene> read = List.of();

    /** Writes a month of music, of blogs and of private posts, unless the network has them. */
    Director(Network network, StandIn stratos, Dice dice, Instant now) {
        this.network = network;
        this.dice = dice;
        timeline = new Timeline(network);
        community = new Community(network, dice, timeline);
        music = new MusicScene(dice, timeline);
        blog = new BlogScene(dice, timeline);
        while (network.lastSeq() < MUSIC_FRAMES) {
            community.step(music, past(now, network.lastSeq(), MUSIC_FRAMES));
        }
        if (blog.collections().stream()
                .allMatch(collection -> timeline.of(collection).isEmpty())) {
            writeHistory(blog, BLOG_STEPS, now);
        }
        circles = new PrivateScene(dice, stratos);
        if (stratos.records().isEmpty()) {
            writeHistory(circles, PRIVATE_STEPS, now);
        }
    }

    /** From now on it plays for these apps. A collection that has no record yet gets a month of them at once. */
    void playFor(List<DemoApp> current, Instant now) {
        if (current.equals(apps)) {
            return;
        }
        List<Scene> scenes = new ArrayList<>();
        Set<Nsid> taken = new HashSet<>(Set.of(Community.PROFILE.collection()));
        for (Scene scene : List.of(music, blog, circles)) {
            taken.addAll(scene.collections());
            if (current.stream().anyMatch(app -> !Collections.disjoint(app.collections(), scene.collections()))) {
                scenes.add(scene);
            }
        }
        for (DemoApp app : current) {
            SampleScene scene = new SampleScene(dice, timeline, app, taken);
            if (taken.addAll(scene.collections())) {
                int unwritten = scene.unwritten().size();
                writeHistory(scene, Math.min(unwritten * STEPS_PER_COLLECTION, unwritten + MAX_SAMPLE_STEPS), now);
                scenes.add(scene);
            }
        }
        read = scenes;
        apps = current;
    }

    /** Somebody does one thing. Like a real network, this one also carries some traffic that no app asked for. */
    void step(Instant time) {
        long before = network.lastSeq();
        Scene scene = dice.pick(read.isEmpty() || dice.oneIn(STEPS_PER_BYSTANDER) ? List.of(music, blog) : read);
        community.step(scene, time);
        if (network.lastSeq() == before) { // the rate counts commits
            community.step(music, time);
        }
    }

    /** Something goes wrong with a commit that an app would read. */
    void misbehave(Instant time) {
        // The private scene has its service write, so it has no commit to spoil.
        List<Scene> scenes =
                read.stream().filter(scene -> !scene.equals(circles)).toList();
        community
                .intend(scenes.isEmpty() ? music : dice.pick(scenes), time)
                .ifPresent(intent -> new Mischief(network, dice, timeline).spoil(intent, time));
    }

    private void writeHistory(Scene scene, int steps, Instant now) {
        for (int step = 0; step < steps; step++) {
            community.step(scene, past(now, step, steps));
        }
    }

    private static Instant past(Instant now, long step, long steps) {
        return now.minus(HISTORY.multipliedBy(steps - step).dividedBy(steps));
    }
}
