import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.io.LongWritable;
import org.apache.hadoop.io.Text;
import org.apache.hadoop.io.compress.CompressionCodec;
import org.apache.hadoop.io.compress.CompressionCodecFactory;
import org.apache.hadoop.mapreduce.Job;
import org.apache.hadoop.mapreduce.Mapper;
import org.apache.hadoop.mapreduce.Reducer;
import org.apache.hadoop.mapreduce.lib.input.FileInputFormat;
import org.apache.hadoop.mapreduce.lib.output.FileOutputFormat;
import org.apache.hadoop.util.bloom.BloomFilter;
import org.apache.hadoop.util.bloom.Key;
import org.apache.hadoop.util.hash.Hash;

/**
 * What Hadoop itself does, for the tests to compare with.
 *
 * <pre>
 * build KEYS BITS HASHES     writes a BloomFilter of the lines to stdout
 * test KEYS                  prints how many of the lines the filter on stdin holds
 * compress CODEC FILE        writes stdin through the codec to FILE, plus the codec's ending
 * partition DIRECTORY STEPS  runs jobs from DIRECTORY/0 to DIRECTORY/STEPS, on lines of
 *                            vertex, tab, centroid or -1, and a comma before each neighbour
 * </pre>
 */
public class HadoopPeer {
    public static void main(String[] arguments) throws Exception {
        if (arguments[0].equals("build")) {
            int bits = Integer.parseInt(arguments[2]);
            BloomFilter filter = new BloomFilter(bits, Integer.parseInt(arguments[3]), Hash.MURMUR_HASH);
            filter.add(keys(arguments[1]));
            filter.write(new DataOutputStream(System.out));
        } else if (arguments[0].equals("test")) {
            BloomFilter filter = new BloomFilter();
            filter.readFields(new DataInputStream(System.in));
            System.out.println(keys(arguments[1]).stream().filter(filter::membershipTest).count());
        } else if (arguments[0].equals("compress")) {
            CompressionCodec codec = new CompressionCodecFactory(new Configuration()).getCodecByName(arguments[1]);
            java.nio.file.Path file = java.nio.file.Path.of(arguments[2] + codec.getDefaultExtension());
            try (OutputStream compressed = codec.createOutputStream(Files.newOutputStream(file))) {
                System.in.transferTo(compressed);
            }
        } else {
            for (int step = 0; step < Integer.parseInt(arguments[2]); step++) {
                runStep(new Path(arguments[1], "" + step), new Path(arguments[1], "" + (step + 1)));
            }
        }
        System.out.flush();
    }

    static List<Key> keys(String file) throws IOException {
        List<Key> keys = new ArrayList<>();
        for (String line : Files.readAllLines(java.nio.file.Path.of(file))) {
            keys.add(new Key(line.getBytes(StandardCharsets.UTF_8)));
        }
        return keys;
    }

    static void runStep(Path input, Path output) throws Exception {
        Configuration settings = new Configuration();
        settings.set("hadoop.tmp.dir", output + ".work");
        settings.setInt("mapreduce.client.completion.pollinterval", 50);
        Job job = Job.getInstance(settings);
        job.setMapperClass(Offer.class);
        job.setReducerClass(TakeFirst.class);
        job.setOutputKeyClass(LongWritable.class);
        job.setOutputValueClass(Text.class);
        FileInputFormat.addInputPath(job, input);
        FileOutputFormat.setOutputPath(job, output);
        if (!job.waitForCompletion(false)) {
            throw new IOException("the job failed");
        }
    }

    public static class Offer extends Mapper<LongWritable, Text, LongWritable, Text> {
        @Override
        protected void map(LongWritable offset, Text line, Context context)
                throws IOException, InterruptedException {
            String[] record = line.toString().split("\t");
            String[] state = record[1].split(",");
            context.write(new LongWritable(Long.parseLong(record[0])), new Text(record[1]));
            for (int index = 1; index < state.length && !state[0].equals("-1"); index++) {
                context.write(new LongWritable(Long.parseLong(state[index])), new Text("@" + state[0]));
            }
        }
    }

    public static class TakeFirst extends Reducer<LongWritable, Text, LongWritable, Text> {
        @Override
        protected void reduce(LongWritable vertex, Iterable<Text> values, Context context)
                throws IOException, InterruptedException {
            String state = null;
            String offer = null;
            for (Text value : values) {
                if (value.charAt(0) != '@') {
                    state = value.toString();
                } else if (offer == null) {
                    offer = value.toString().substring(1);
                }
            }
            boolean takes = offer != null && state.startsWith("-1");
            context.write(vertex, new Text(takes ? offer + state.substring(2) : state));
        }
    }
}
