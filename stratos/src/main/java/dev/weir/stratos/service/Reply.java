package dev.weir.stratos.service;

import dev.weir.atproto.http.HttpAnswer;
import dev.weir.atproto.syntax.Nsid;
import java.util.List;

/** What a service answered to a method. */
public record Reply(Nsid method, HttpAnswer answer) {
    public boolean isOk() {
        return answer.status() == 200;
    }

    public boolean isRefusal() {
        return answer.status() == 401 || answer.status() == 403;
    }

    /** Whether it says that the service has no such method. A 404 may mean that too, or a missing record. */
    public boolean isUnsupported() {
        return answer.status() == 501
                || answer.status() == 405
                || List.of("MethodNotImplemented", "XRPCNotSupported").contains(error());
    }

    /** Whether it is about the service as a whole, and not about what was asked. */
    public boolean isOutage() {
        return answer.status() == 429 || answer.status() > 501;
    }

    public String error() {
        return nameOf(answer.json().path("error").asText());
    }

    /** The name of an error, if it looks like one. Anything else might quote a record. */
    public static String nameOf(String error) {
        return error.matches("[A-Za-z]{1,40}") ? error : "";
    }

    @Override
    public String toString() {
        return (method.value().replaceFirst(".*\\.", "") + " answered " + answer.status() + " " + error()).strip();
    }
}
