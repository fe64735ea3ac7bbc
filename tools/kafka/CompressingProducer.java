import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Future;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.StringSerializer;

/** For tests: sends the lines of standard input once for each codec, as its key. Arguments: BROKERS TOPIC CODEC... */
public class CompressingProducer {
  public static void main(String[] args) throws Exception {
    List<String> lines = new String(System.in.readAllBytes(), StandardCharsets.UTF_8).lines().toList();
    for (String codec : List.of(args).subList(2, args.length)) {
      Map<String, Object> settings = Map.of(
          "bootstrap.servers", args[0],
          "compression.type", codec,
          "batch.size", 500_000,
          "linger.ms", 60_000,
          "max.request.size", 1 << 26,
          "buffer.memory", 1 << 26);
      try (var producer = new KafkaProducer<>(settings, new StringSerializer(), new StringSerializer())) {
        List<Future<?>> sends = new ArrayList<>();
        for (String line : lines) sends.add(producer.send(new ProducerRecord<>(args[1], codec, line)));
        producer.flush();
        for (Future<?> send : sends) send.get();
      }
    }
  }
}
