package dev.weir.cli;

import dev.weir.atproto.concurrent.StopSignal;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandleProxies;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.util.List;

/**
 * Turns Ctrl-C and SIGTERM into a request to stop, so that the main thread stops the parts in order and exits with 0.
 * A shutdown hook could do neither. The JDK's class for this is supported, but naming it is a warning that javac cannot
 * suppress, so it is reached by reflection.
 */
final class Signals {
    private static final int INTERRUPTED = 130;

    private Signals() {}

    /** A second signal ends the process at once, which is as safe as any crash. */
    static void raiseOnTermination(StopSignal stop) {
        Runnable onSignal = () -> {
            if (stop.isRaised()) {
                Runtime.getRuntime().halt(INTERRUPTED);
            }
            stop.raise();
        };
        try {
            Class<?> signal = Class.forName("sun.misc.Signal");
            Class<?> handlerType = Class.forName("sun.misc.SignalHandler");
            MethodHandle run = MethodHandles.lookup()
                    .findVirtual(Runnable.class, "run", MethodType.methodType(void.class))
                    .bindTo(onSignal);
            Object handler =
                    MethodHandleProxies.asInterfaceInstance(handlerType, MethodHandles.dropArguments(run, 0, signal));
            for (String name : List.of("INT", "TERM")) {
                signal.getMethod("handle", signal, handlerType)
                        .invoke(null, signal.getConstructor(String.class).newInstance(name), handler);
            }
        } catch (ReflectiveOperationException e) {
            throw new LinkageError("This Java runtime lacks the module jdk.unsupported", e);
        }
    }
}
