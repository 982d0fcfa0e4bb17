using System.IO.Compression;
using System.Text;

namespace Arena.Models.Tests.Files;

internal sealed class PackedFileTests
{
    private const string Table = "state,action,next_state,probability,cost\na,go,goal,1,3\n";

    [TestCase("m.csv.gz", Table, 3)]
    [TestCase("m.TNTP.GZ", "1 2 9 9 4 ;", 4)]
    [TestCase("m.map.gz", "type octile\nheight 1\nwidth 3\nmap\n...", 2)]
    [TestCase("m.racetrack.gz", "errorProbability 0.2\n---\n@sf@\n", 1.25)]
    public void A_packed_file_has_the_format_of_the_name_before_gz(string name, string text, double value)
    {
        using var scratch = new Scratch();
        Assert.That(Value(Write(scratch, name, Pack(text))), Is.EqualTo(value).Within(1e-9));
    }

    [Test]
    public void A_companion_counts_once_whether_it_is_packed_or_not()
    {
        using var scratch = new Scratch();
        var path = Write(scratch, "m.tra.gz", Pack("dtmc\n0 1 1\n"));
        Write(scratch, "m.lab.gz", Pack("#DECLARATION\ninit goal\n#END\n0 init\n1 goal\n"));
        Write(scratch, "m.srew.gz", Pack("0 2\n"));
        scratch.Write("m.srew", "0 2\n");
        scratch.Write("m.trew", "0 1 5\n");
        Assert.That(Value(path), Is.EqualTo(7).Within(1e-9));
        Assert.That(
            ModelFiles.CompanionsOf(path).Select(file => file.Name),
            Is.EqualTo(new[] { "m.srew.gz", "m.trew", "m.lab.gz" }));
    }

    [Test]
    public void A_file_that_is_cut_short_anywhere_is_refused()
    {
        using var scratch = new Scratch();
        var whole = Pack("a b 1\nb c 2\nc d 345\n");
        for (var length = 2; length < whole.Length; length++)
        {
            var path = Write(scratch, "m.edges.gz", whole[..length]);
            Assert.That(() => Value(path), Throws.TypeOf<InputException>().With.Message.Contains("cut short"));
        }
    }

    [Test]
    public void Packed_files_that_were_joined_are_read_to_the_end()
    {
        using var scratch = new Scratch();
        var path = Write(scratch, "m.edges.gz", [.. Pack("a b 1\n"), .. Pack("b c 2\n")]);
        Assert.That(Value(path), Is.EqualTo(3).Within(1e-9));
    }

    [Test]
    public void The_size_limit_holds_for_the_unpacked_file()
    {
        using var scratch = new Scratch();
        var megabyte = Pack(new string('\n', 1_000_000));
        var path = Write(scratch, "m.csv.gz", [.. Enumerable.Repeat(megabyte, 1001).SelectMany(bytes => bytes)]);
        Assert.That(() => Value(path), Throws.TypeOf<InputException>().With.Message.Contains("limit of 1 GB"));
    }

    [Test]
    public void A_written_gz_file_is_packed_and_reads_back()
    {
        using var scratch = new Scratch();
        var path = scratch.PathOf("m.csv.gz");
        ModelFiles.Write(ModelText.Read("m.csv", Table), path);
        Assert.That(File.ReadAllBytes(path)[..2], Is.EqualTo(new byte[] { 0x1F, 0x8B }));
        Assert.That(Value(path), Is.EqualTo(3).Within(1e-9));
    }

    [TestCase(".own")]
    [TestCase(".map")]
    public void A_plugin_gets_an_unpacked_copy_and_its_faults_name_the_users_file(string extension)
    {
        using var scratch = new Scratch();
        var path = Write(scratch, $"m{extension}.gz", Pack("hello"));
        var format = new Quoting();
        var files = new ModelFiles(new Warnings(), wanted => wanted == extension ? format : null);
        Assert.That(
            () => files.Read(path, new()), Throws.TypeOf<InputException>().With.Message.EqualTo($"{path}: hello"));
        Assert.That(format.Opened, Does.EndWith(extension).And.Not.Exist);
    }

    private static double Value(string path) => Solver.Solve((SspModel)ReaderTests.Read(path, [])).StartValue;

    private static string Write(Scratch scratch, string name, byte[] bytes)
    {
        File.WriteAllBytes(scratch.PathOf(name), bytes);
        return scratch.PathOf(name);
    }

    private static byte[] Pack(string text)
    {
        using var packed = new MemoryStream();
        using (var packer = new GZipStream(packed, CompressionLevel.Optimal))
        {
            packer.Write(Encoding.UTF8.GetBytes(text));
        }

        return packed.ToArray();
    }

    private sealed class Quoting : IModelFormat
    {
        public string? Opened { get; private set; }

        public Model Read(string path, ModelRequest request)
        {
            Opened = path;
            throw new InputException($"{path}: {File.ReadAllText(path)}");
        }
    }
}
