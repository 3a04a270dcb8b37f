package dev.weir.cli.options;

/** A command has failed. The message says why, and what to do. */
public class CommandException extends RuntimeException {
    public CommandException(String message) {
        super(message);
    }
}
