package dev.weir.embedded.postgres;

import dev.weir.embedded.folder.EmbeddedException;
import dev.weir.embedded.folder.FileTrees;
import dev.weir.embedded.process.Programs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFileAttributeView;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Who runs PostgreSQL, which refuses to be root: the words to put before its command, and the owner of its files. */
record PostgresUser(List<String> prefix, @Nullable String owner) {
    private static final PostgresUser OURSELVES = new PostgresUser(List.of(), null);

    /** Takes the first way of not being root under which the programs run and can write to the folder. */
    static PostgresUser choose(Path folder, PostgresBinaries binaries) throws IOException {
        if (!Programs.run(List.of("id", "-u")).output().equals("0")) {
            return OURSELVES;
        }
        List<String> nobody = List.of(
                "setpriv",
                "--reuid=nobody",
                "--regid=" + Programs.run(List.of("id", "-g", "nobody")).output(),
                "--clear-groups");
        PostgresUser plain = new PostgresUser(nobody, "nobody");
        // The other two are for a folder whose parents only root may enter, such as one in root's home.
        PostgresUser inNamespace = new PostgresUser(List.of("unshare", "--user"), "root");
        PostgresUser withCapability = new PostgresUser(
                plain.command(List.of("--inh-caps=+dac_override", "--ambient-caps=+dac_override")), "nobody");
        Path probe = folder.resolve("probe");
        for (PostgresUser user : List.of(plain, inNamespace, withCapability)) {
            Files.deleteIfExists(probe);
            List<String> trial = List.of(
                    "sh", "-c", ": > \"$1\" && \"$2\" -V", "sh", probe.toString(), binaries.program("postgres"));
            if (user.tryToOwn(folder) && Programs.run(user.command(trial)).succeeded()) {
                Files.delete(probe);
                return user;
            }
        }
        throw new EmbeddedException("PostgreSQL refuses to run as root, and neither setpriv nor unshare could run it as"
                + " somebody else in " + folder + ". Run Weir as an ordinary user, or name a server with --postgres.");
    }

    List<String> command(List<String> words) {
        return Stream.concat(prefix.stream(), words.stream()).toList();
    }

    private boolean tryToOwn(Path path) {
        try {
            own(path);
            return true;
        } catch (IOException e) {
            return false;
        }
    }

    /** Hands over everything in the folder, if something at its top belongs to somebody else. */
    void ownTree(Path folder) throws IOException {
        if (owner == null) {
            return;
        }
        try (Stream<Path> top = Files.list(folder)) {
            for (Path child : top.toList()) {
                if (!Files.getOwner(child, LinkOption.NOFOLLOW_LINKS).getName().equals(owner)) {
                    for (Path path : FileTrees.list(child)) {
                        own(path);
                    }
                }
            }
        }
    }

    private void own(Path path) throws IOException {
        Files.getFileAttributeView(path, PosixFileAttributeView.class, LinkOption.NOFOLLOW_LINKS)
                .setOwner(path.getFileSystem().getUserPrincipalLookupService().lookupPrincipalByName(owner));
    }
}
