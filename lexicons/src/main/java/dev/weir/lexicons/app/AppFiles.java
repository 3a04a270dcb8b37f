package dev.weir.lexicons.app;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/**
 * Everything that an app is: {@code app.yaml} and the JSON files under {@code lexicons/}.
 *
 * @param files their text, by their path within the app's folder
 */
public record AppFiles(String name, Map<String, String> files) {
    public static final String APP_FILE = "app.yaml";
    static final String LEXICON_FOLDER = "lexicons";

    static final String ENVIRONMENT = "environment";

    public static final int MAX_NAME_LENGTH = 63;

    public AppFiles {
        files = Collections.unmodifiableMap(new TreeMap<>(files));
    }

    /** Reads a folder. The app is named after it. */
    public static AppFiles read(Path given) {
        Path folder = given.toAbsolutePath().normalize();
        Path appFile = folder.resolve(APP_FILE);
        if (!Files.isRegularFile(appFile)) {
            String hint = Files.exists(folder.resolve("app.yml")) ? " Rename app.yml to app.yaml." : "";
            throw new AppException(new Problem(APP_FILE, 0, "there is no such file in " + given + "." + hint));
        }
        String name = nameOf(folder);
        if (name.length() > MAX_NAME_LENGTH) {
            throw new AppException(new Problem(
                    APP_FILE,
                    0,
                    "the folder's name is the app's, and may have at most " + MAX_NAME_LENGTH + " characters"));
        }
        Map<String, String> files =
                new HashMap<>(TextFiles.readJsonTree(folder.resolve(LEXICON_FOLDER), LEXICON_FOLDER));
        files.put(APP_FILE, TextFiles.read(appFile, APP_FILE));
        return new AppFiles(name, files);
    }

    /** The name of the app that such a folder would hold. */
    public static String nameOf(Path folder) {
        return String.valueOf(folder.toAbsolutePath().normalize().getFileName())
                .toLowerCase(Locale.ROOT)
                .replaceAll("[^a-z0-9]", "_");
    }

    /** The same files under a name, with the choice of an environment among them, so that it is stored with them. */
    public AppFiles inEnvironment(String environment, String newName) {
        if (newName.length() > MAX_NAME_LENGTH) {
            throw new AppException(new Problem(
                    APP_FILE,
                    0,
                    "the app would be named " + newName + ", which is over " + MAX_NAME_LENGTH + " characters"));
        }
        Map<String, String> chosen = new HashMap<>(files);
        chosen.put(ENVIRONMENT, environment);
        return new AppFiles(newName, chosen);
    }

    public Optional<String> environment() {
        return Optional.ofNullable(files.get(ENVIRONMENT));
    }

    /** The files as they are in the folder. */
    public AppFiles withoutEnvironment() {
        Map<String, String> plain = new HashMap<>(files);
        plain.remove(ENVIRONMENT);
        return new AppFiles(name, plain);
    }

    public String appFile() {
        return files.getOrDefault(APP_FILE, "");
    }
}
