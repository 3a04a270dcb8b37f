package dev.weir.cli.doctor;

import com.sun.management.OperatingSystemMXBean;
import com.sun.management.UnixOperatingSystemMXBean;
import java.lang.management.ManagementFactory;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.util.ArrayList;
import java.util.List;
import javax.net.ssl.TrustManagerFactory;
import javax.net.ssl.X509TrustManager;

/**
 * The JVM, and what the system allows it. The launcher has already refused one that is too old.
 *
 * @param memory of the machine or the container, in bytes
 * @param authorities how many certificate authorities it trusts
 */
record JavaFacts(String version, String fileEncoding, long memory, long openFiles, int authorities) {
    private static final long LEAST_MEMORY = 900L << 20;
    private static final long LEAST_OPEN_FILES = 4096;

    static JavaFacts gather() throws GeneralSecurityException {
        OperatingSystemMXBean system = ManagementFactory.getPlatformMXBean(OperatingSystemMXBean.class);
        TrustManagerFactory trust = TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
        trust.init((KeyStore) null);
        return new JavaFacts(
                System.getProperty("java.version") + " (" + System.getProperty("java.vendor") + ") in "
                        + System.getProperty("java.home"),
                System.getProperty("native.encoding"),
                system.getTotalMemorySize(),
                system instanceof UnixOperatingSystemMXBean unix ? unix.getMaxFileDescriptorCount() : Long.MAX_VALUE,
                ((X509TrustManager) trust.getTrustManagers()[0]).getAcceptedIssuers().length);
    }

    Finding judge() {
        List<Finding> faults = new ArrayList<>();
        if (authorities == 0) {
            faults.add(
                    Finding.failed(
                            "Java trusts no certificate authority, so every HTTPS call fails.",
                            "Install your system's certificates for Java (on Debian or Ubuntu: apt-get install ca-certificates-java)."));
        }
        if (memory < LEAST_MEMORY) {
            faults.add(Finding.warning(
                    "There are only " + (memory >> 20) + " MiB of memory, and Weir's heap may grow to 1 GiB.",
                    "Add memory, or cap the heap at half of it with WEIR_JAVA_OPTS=-Xmx" + (memory >> 21) + "m."));
        }
        if (openFiles < LEAST_OPEN_FILES) {
            faults.add(Finding.warning(
                    "A process may open only " + openFiles + " files, and each connection and log segment takes one.",
                    "Raise the hard limit to 65536: with LimitNOFILE under systemd, or in /etc/security/limits.conf."));
        }
        if (!fileEncoding.equalsIgnoreCase("UTF-8")) {
            faults.add(Finding.warning(
                    "The locale's encoding is " + fileEncoding + ", so names of files outside it cannot be used.",
                    "Set LC_ALL=C.UTF-8."));
        }
        return Finding.allOf(faults, "Java " + version + ".");
    }
}
