using System.IO.Compression;
using Arena.Hosting;
using Arena.Results;
using Arena.Tools.Sharing;
using CsCheck;

namespace Arena.Engine.Tests;

/// <summary>What is written into a store or an archive, and what is refused when it is read.</summary>
public sealed class StoredBytesTests
{
    [Test]
    public void A_curve_comes_back_to_the_bit() => Gen.Double.Array[0, 9].Select(Gen.Int[1, 3]).ForAll(200, drawn =>
    {
        double[] curve = [.. drawn.Item1.SelectMany(value => Enumerable.Repeat(value, drawn.Item2))];
        var read = PackedRun.Of(new(0, RunStatus.Finished) { Detail = new(curve, curve, [], []) }).Unpack().Detail!;
        Assert.That(read.Realized.Select(BitConverter.DoubleToInt64Bits),
            Is.EqualTo(curve.Select(BitConverter.DoubleToInt64Bits)));
    });

    [Test]
    public void A_detail_that_is_cut_short_is_refused()
    {
        var packed = PackedRun.Of(new(0, RunStatus.Finished) { Detail = new([1.5, 2.25], [1, 3], [], []) });
        for (var length = 1; length < packed.Detail.Length; length++)
        {
            Assert.That((packed with { Detail = packed.Detail[..length] }).Unpack, Throws.TypeOf<InputException>());
        }
    }

    [TestCase("../outside.txt", "leads out of its folder")]
    [TestCase("/outside.txt", "leads out of its folder")]
    [TestCase(@"files\..\..\outside.txt", "leads out of its folder")]
    [TestCase("notes.txt", "holds no results.db")]
    [TestCase("results.db", "is damaged")]
    [TestCase("results.db", "has been altered", "00")]
    public void A_wrong_archive_is_refused(string entry, string cause, string? wrongHash = null)
    {
        using var scratch = new Scratch();
        var path = scratch.PathOf("a.zip");
        using (var zip = ZipFile.Open(path, ZipArchiveMode.Create))
        {
            var text = scratch.Write("text", "no results here");
            var hash = wrongHash ?? Fingerprint.OfFile(text);
            var index = scratch.Write("index", $$"""{"hashes": {"results.db": "{{hash}}"} }""");
            zip.CreateEntryFromFile(text, entry);
            zip.CreateEntryFromFile(index, Archive.IndexName);
        }

        Assert.That(() => ResultStore.Open(path),
            Throws.TypeOf<InputException>().With.Message.Contains(cause).And.Message.Contains(path));
    }

    [Test]
    public void An_archive_that_claims_too_much_is_refused_unread()
    {
        using var scratch = new Scratch();
        var path = scratch.PathOf("a.zip");
        using (var zip = ZipFile.Open(path, ZipArchiveMode.Create))
        {
            zip.CreateEntryFromFile(scratch.Write("text", "small"), "results.db");
        }

        // The directory's record gives the size of its entry 24 bytes after its signature.
        var bytes = File.ReadAllBytes(path);
        BitConverter.GetBytes(3_000_000_000u).CopyTo(bytes, bytes.AsSpan().IndexOf("PK\u0001\u0002"u8) + 24);
        File.WriteAllBytes(path, bytes);
        Assert.That(() => ResultStore.Open(path), Throws.TypeOf<InputException>().With.Message.Contains("too large"));
    }

    [TestCase("model: /home/ada/models/a b.csv", "model: ../models/a b.csv")]
    [TestCase("model: /srv/data/m.csv", "model: ../../1/m.csv")]
    [TestCase("model: ../../../srv/data/m.csv", "model: ../../1/m.csv")]
    [TestCase("File \"/opt/env/lib/numpy.py\", line 3", "File \"numpy.py\", line 3")]
    [TestCase("https://example.org/a/b and 1/2/3 and ../models/m.csv",
        "https://example.org/a/b and 1/2/3 and ../models/m.csv")]
    [Platform(Exclude = "Win")]
    public void Paths_lead_to_the_same_files_and_none_is_absolute(string text, string rewritten) => Assert.That(
        new PathMap(["/home/ada/work", "/home/ada/models", "/srv/data"]).Rewrite(text, "/home/ada/work"),
        Is.EqualTo(rewritten));
}
