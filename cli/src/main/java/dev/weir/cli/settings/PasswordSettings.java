package dev.weir.cli.settings;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.weir.admin.access.AdminPassword;
import dev.weir.cli.options.Given;
import dev.weir.cli.options.Option;
import dev.weir.cli.options.Parsers;
import dev.weir.embedded.folder.FileTrees;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/** The admin port's password, which the server and the commands read alike. No problem that is noted quotes it. */
public final class PasswordSettings {
    private static final int MAX_FILE_BYTES = 4096;

    private static final Option<AdminPassword> PASSWORD = Option.single(
            "--admin-password",
            "TEXT",
            AdminPassword::new,
            "The admin port's password. Other users can see a command line: prefer the variable, or the file.");
    private static final Option<AdminPassword> FILE = Option.single(
            "--admin-password-file",
            "FILE",
            text -> new AdminPassword(lineOf(Parsers.path(text))),
            "A file that holds the admin port's password.");

    public static final List<Option<?>> OPTIONS = List.of(PASSWORD, FILE);

    private PasswordSettings() {}

    public static Optional<AdminPassword> read(Given given) {
        if (given.has(PASSWORD) && given.has(FILE)) {
            given.reject(FILE, "the password is given by " + PASSWORD.name() + " or its variable too. Keep one");
        }
        Optional<AdminPassword> inFile = given.find(FILE);
        return given.find(PASSWORD).or(() -> inFile);
    }

    static boolean isGiven(Given given) {
        return given.has(PASSWORD) || given.has(FILE);
    }

    static String lineOf(Path file) {
        try (InputStream in = Files.newInputStream(file)) {
            byte[] bytes = in.readNBytes(MAX_FILE_BYTES + 1);
            if (bytes.length > MAX_FILE_BYTES) {
                throw new IllegalArgumentException(file + " is too long to be a password");
            }
            String text = UTF_8.newDecoder()
                    .decode(ByteBuffer.wrap(bytes))
                    .toString()
                    .replaceFirst("^\uFEFF", "")
                    .strip();
            if (text.isEmpty()) {
                throw new IllegalArgumentException(file + " is empty");
            }
            return text;
        } catch (NoSuchFileException e) {
            // Without its name, which may be the password under the wrong option.
            throw new IllegalArgumentException("there is no such file");
        } catch (CharacterCodingException e) {
            throw new IllegalArgumentException(file + " is not text in UTF-8");
        } catch (IOException e) {
            throw new IllegalArgumentException("cannot read " + file + ": " + FileTrees.describe(e));
        }
    }
}
