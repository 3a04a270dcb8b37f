package dev.weir.storage.postgres;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URLDecoder;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.postgresql.Driver;

/** Where a database is, and how to sign in. Its text never shows the password. */
public final class PostgresAddress {
    private static final Pattern LIBPQ_URL =
            Pattern.compile("(?is)postgres(?:ql)?://(?:([^:/]*)(?::([^/]*))?@)?([^/?@]*)/?(.*)");
    private static final String EXPECTED =
            "expected postgresql://USER:PASSWORD@HOST:PORT/DATABASE, or a JDBC URL. In a password, write / as %2F";

    private final String jdbcUrl;
    private final Map<String, String> login;

    private PostgresAddress(String jdbcUrl, Map<String, String> login) {
        this.jdbcUrl = jdbcUrl;
        this.login = login;
    }

    /** Reads a URL as {@code psql} takes it, or a JDBC one. */
    public static PostgresAddress parse(String text) {
        String jdbcUrl = text.strip();
        Map<String, String> login = new HashMap<>();
        Matcher url = LIBPQ_URL.matcher(jdbcUrl);
        if (url.matches()) {
            jdbcUrl = "jdbc:postgresql://" + (url.group(3).isEmpty() ? "localhost" : url.group(3)) + "/" + url.group(4);
            Optional.ofNullable(url.group(1)).ifPresent(user -> login.put("user", decode(user)));
            Optional.ofNullable(url.group(2)).ifPresent(password -> login.put("password", decode(password)));
        }
        // An @ before the query means that some of the password would be taken for a name, which errors quote.
        if (jdbcUrl.matches("(?s)[^?]*@.*") || Driver.parseURL(jdbcUrl, null) == null) {
            throw new IllegalArgumentException(EXPECTED);
        }
        return new PostgresAddress(jdbcUrl, login);
    }

    /** A plus, and a percent sign that starts no escape, stand for themselves. */
    private static String decode(String part) {
        return URLDecoder.decode(part.replaceAll("%(?!\\p{XDigit}{2})", "%25").replace("+", "%2B"), UTF_8);
    }

    /** The same with this password, unless the URL has its own. */
    public PostgresAddress orPassword(String password) {
        Map<String, String> fuller = new HashMap<>(login);
        fuller.putIfAbsent("password", password);
        return new PostgresAddress(jdbcUrl, fuller);
    }

    String jdbcUrl() {
        return jdbcUrl;
    }

    Properties properties(String purpose) {
        Properties properties = new Properties();
        properties.putAll(login);
        properties.setProperty("ApplicationName", "weir-" + purpose);
        properties.setProperty("tcpKeepAlive", "true");
        // Each query has several statements, and planning one costs more than running it.
        properties.setProperty("prepareThreshold", "1");
        properties.setProperty("preparedStatementCacheQueries", "512");
        properties.setProperty("logServerErrorDetail", "false"); // it can quote a record
        return properties;
    }

    @Override
    public String toString() {
        return jdbcUrl.replaceFirst("^jdbc:", "").replaceFirst("(?s)\\?.*", "").replaceFirst("//.*@", "//");
    }
}
