package io.dyad.device.internal;

import java.util.HashMap;
import java.util.Map;
import java.util.WeakHashMap;

/** The tenants for single matrices' factors, by where the host has them. */
final class SingleFactors {
    private record Window(int offset, int order, int stride) {}

    /** Arrays are compared by identity, and forgotten along with their results. */
    private final Map<double[], Map<Window, Tenant>> tenants = new WeakHashMap<>();

    Tenant of(double[] array, int offset, int n, int stride) {
        return tenants.computeIfAbsent(array, unseen -> new HashMap<>())
                .computeIfAbsent(
                        new Window(offset, n, stride), unseen -> new Tenant((long) n * n + n, Tenant.Claim.SINGLE));
    }
}
