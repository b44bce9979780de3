package io.dyad.device.internal;

import io.dyad.device.internal.Job.Chunk;
import java.util.List;
import java.util.function.BiConsumer;

/** A chunk's steps through a {@link Relay}, where inputs wait at the start and outputs at the end. */
record Pipeline(Link link, int relaySize) {
    /** Sends the inputs, beside whatever kernels are queued. */
    void send(Chunk chunk) {
        inRelay(chunk.inputs(), 0, (input, place) -> link.upload(Link::relay, input.at(place)));
    }

    /** Queues the kernels, after which the relay is free for other inputs. */
    void start(Chunk chunk) {
        inRelay(
                chunk.inputs(),
                0,
                (input, place) -> link.tellRelay(relay -> relay.deliver(place, input.place(), input.length())));
        chunk.launches().run();
    }

    /** Queues the outputs' move to the relay, after which the kernels' buffer is free for another chunk. */
    void stash(Chunk chunk) {
        forOutputs(
                chunk, (output, place) -> link.tellRelay(relay -> relay.stash(output.place(), place, output.length())));
    }

    /** Fetches the outputs, beside whatever kernels are queued. */
    void fetch(Chunk chunk) {
        forOutputs(chunk, (output, place) -> link.download(Link::relay, output.at(place)));
    }

    private void forOutputs(Chunk chunk, BiConsumer<Transfer, Integer> action) {
        int length = chunk.outputs().stream().mapToInt(Transfer::length).sum();
        inRelay(chunk.outputs(), relaySize - length, action);
    }

    private static void inRelay(List<Transfer> transfers, int start, BiConsumer<Transfer, Integer> action) {
        int place = start;
        for (Transfer transfer : transfers) {
            if (transfer.length() > 0) {
                action.accept(transfer, place);
            }
            place += transfer.length();
        }
    }
}
