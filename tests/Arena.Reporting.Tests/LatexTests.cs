using System.Text;
using Arena.Reporting.Tables;

namespace Arena.Reporting.Tests;

internal sealed class LatexTests
{
    [Test]
    public void Names_compile_and_read_as_they_were_written()
    {
        (string Name, string Read)[] names =
        [
            ("[first]", "[first]"), ("*star", "*star"), ("Q(λ)", "Q(λ)"), ("Straße", "Straße"), ("Жук", "Zhuk"),
            ("中😀", "<U+4E2D><U+1F600>"), ("\"a\"<b>|\\", "\"a\"<b>|\\"), ("a---b", "a---b"), ("{50%&$#}", "{50%&$#}"),
        ];
        var table = Table.Of("Names", names, (Column.Words("Agent"), name => name.Name));
        var lines = Compile([table], "10pt").Split('\n').Select(line => line.Replace(" ", "").Trim());
        Assert.That(lines, Is.SupersetOf(names.Select(name => name.Read)));
    }

    [TestCase("é", @"\'{e}")]
    [TestCase("ï", "\\\"{\\i}")]
    [TestCase("Č", @"\v{C}")]
    [TestCase("ωΩ³", @"$\omega$$\Omega$$^3$")]
    [TestCase("…", @"\dots{}")]
    [TestCase("яґ", @"{\itshape ya}{\itshape gh}")]
    public void A_letter_gets_its_own_command(string text, string expected) =>
        Assert.That(LatexText.Escape(text), Is.EqualTo(expected));

    [Test]
    public void Every_letter_compiles_and_fits_in_cells_headings_and_captions()
    {
        var letters = Enumerable.Range(1, 0x4ff).Concat(Enumerable.Range(0x1ea0, 0x60))
            .Concat(Enumerable.Range(0x2010, 0x260)).Select(value => new Rune(value).ToString());
        var tables = letters.Chunk(16).Select(some => string.Concat(some)).Select(name => Table.Of(
            name + name,
            [name],
            [.. Enumerable.Repeat<(Column, Func<string, string>)>((Column.Words(name), text => text), 3)]));
        Assert.That(Compile(tables, "10pt"), Does.Contain("Table 130:"));
    }

    [TestCase("10pt")]
    [TestCase("11pt")]
    [TestCase("12pt")]
    public void A_wide_and_long_table_is_split_and_loses_no_number(string size)
    {
        const int Rows = 50;
        const int Columns = 16;
        static string Value(int row, int column) => Format.Count(1_000_000 + (row * Columns) + column);
        var numbers = Enumerable.Range(0, Columns).Select<int, (Column, Func<int, string>)>(
            column => (Column.Numbers("Mean regret"), row => Value(row, column)));
        var table = Table.Of(
            new string('W', 90),
            Enumerable.Range(0, Rows),
            [
                (Column.Words("Rank"), row => Format.Count(row)),
                (Column.Words("Agent"), row => new string('m', row + 1)),
                .. numbers,
            ]);
        Assert.That(
            Compile([table], size).Split().Where(word => word.StartsWith("1,00", StringComparison.Ordinal)),
            Is.EquivalentTo(Enumerable.Range(0, Rows * Columns).Select(cell => Value(0, cell))));
    }

    /// <summary>Checks that the tables fit the pages of an article with no package, and returns its text.</summary>
    private static string Compile(IEnumerable<Table> tables, string size)
    {
        using var scratch = new Scratch();
        var latex = string.Join('\n', tables.Select(table => LatexTable.Of(table)));
        Assert.That(Ascii.IsValid(latex));
        scratch.Write("paper.tex", $"\\documentclass[{size}]{{article}}\\begin{{document}}\n{latex}\\end{{document}}");
        Command.Run(Needs.PdfLatex(), ["-interaction=nonstopmode", "-halt-on-error", "paper"], scratch.Root).Expect(0);
        Assert.That(
            File.ReadLines(scratch.PathOf("paper.log")),
            Has.None.Match("Overfull|Float too large|Missing character"));
        return Command.Run(Needs.Program("pdftotext"), ["-layout", scratch.PathOf("paper.pdf"), "-"]).Expect(0).Output;
    }
}
