using System.Text;
using Arena.Reporting.Tables;
using static System.FormattableString;

namespace Arena.Reporting.Figures;

/// <summary>A one-page PDF in the standard Helvetica, with no date, so that equal figures are equal files.</summary>
internal static class Pdf
{
    public static byte[] Of(Drawing drawing)
    {
        var content = Invariant($"1 0 0 -1 0 {drawing.Height:0} cm 1 j\n")
            + string.Concat(drawing.Shapes.Select(shape => $"q {Operators(shape)} Q\n"));
        string[] objects =
        [
            "<< /Type /Catalog /Pages 2 0 R >>",
            "<< /Type /Pages /Kids [3 0 R] /Count 1 >>",
            Invariant($"<< /Type /Page /Parent 2 0 R /MediaBox [0 0 {drawing.Width:0} {drawing.Height:0}] ")
                + "/Contents 5 0 R /Resources << /Font << /Text 4 0 R >> "
                + Invariant($"/ExtGState << /Faint << /ca {Fill.FaintOpacity} >> >> >> >>"),
            "<< /Type /Font /Subtype /Type1 /BaseFont /Helvetica /Encoding /WinAnsiEncoding >>",
            Invariant($"<< /Length {content.Length} >>\nstream\n{content}\nendstream"),
        ];

        // One character is one byte, so lengths are offsets.
        var file = new StringBuilder("%PDF-1.4\n");
        var index = new StringBuilder(Invariant($"xref\n0 {objects.Length + 1}\n0000000000 65535 f \n"));
        for (var i = 0; i < objects.Length; i++)
        {
            index.Append(Invariant($"{file.Length:D10} 00000 n \n"));
            file.Append(Invariant($"{i + 1} 0 obj\n{objects[i]}\nendobj\n"));
        }

        var trailer = Invariant($"trailer\n<< /Size {objects.Length + 1} /Root 1 0 R >>\nstartxref\n{file.Length}\n");
        return Encoding.Latin1.GetBytes($"{file}{index}{trailer}%%EOF\n");
    }

    private static string Operators(Shape shape) => shape switch
    {
        Stroke line =>
            Invariant($"{Colour(line.Style.Colour)} RG {line.Width} w [{line.Style.Dash}] 0 d {Path(line.Points)} S"),
        Fill fill => $"{(fill.Faint ? "/Faint gs " : "")}{Colour(fill.Colour)} rg {Path(fill.Points)} f",
        _ => Text((Label)shape),
    };

    private static string Text(Label label)
    {
        // The font has only Latin-1. Other letters are spelled as code points, so that names stay distinct.
        var text = string.Concat(Format.OneLine(label.Text).EnumerateRunes()
            .Select(letter => letter.Value <= 0xff ? letter.ToString() : Invariant($"<U+{letter.Value:X4}>")));
        var back = label.Anchor * Label.WidthOf(text, label.Size);
        var matrix = label.Upward
            ? Invariant($"0 -1 -1 0 {label.X:0.##} {label.Y + back:0.##}")
            : Invariant($"1 0 0 -1 {label.X - back:0.##} {label.Y:0.##}");
        var bytes = Convert.ToHexString(Encoding.Latin1.GetBytes(text));
        return Invariant($"0.13 g BT /Text {label.Size:0.##} Tf {matrix} Tm <{bytes}> Tj ET");
    }

    private static string Path((double X, double Y)[] points) => string.Join(
        '\n', points.Select((point, i) => Invariant($"{point.X:0.##} {point.Y:0.##} {(i == 0 ? 'm' : 'l')}")));

    private static string Colour(string hex) =>
        string.Join(' ', Convert.FromHexString(hex[1..]).Select(part => Format.Text(part / 255.0, "0.###")));
}
