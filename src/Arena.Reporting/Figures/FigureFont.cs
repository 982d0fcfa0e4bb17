using System.Collections.Concurrent;
using System.Text;
using Arena.Reporting.Tables;
using PdfSharp.Drawing;
using PdfSharp.Fonts;
using PdfSharp.Pdf;

namespace Arena.Reporting.Figures;

/// <summary>The font of the figure files. It is part of this assembly, so every machine draws the same.</summary>
internal static class FigureFont
{
    public const string Family = "Roboto";

    // PDFsharp's font resolver is one for the whole process, and is left to the program that uses this library.
    private static readonly XGlyphTypeface Typeface = new(XFontSource.GetOrCreateFrom(Read()));
    private static readonly XFont Unit = OfSize(1);
    private static readonly ConcurrentDictionary<Rune, double> Widths = new();

    public static XFont OfSize(double size) => new(Typeface, size, new XPdfFontOptions(PdfFontEncoding.Unicode));

    /// <summary>The text with each letter that the font lacks as its code point, so that names stay distinct.</summary>
    public static string Spell(string text) => string.Concat(Format.OneLine(text).EnumerateRunes().Select(Spell));

    /// <summary>The width of the spelled text, as a multiple of the font's size.</summary>
    public static double WidthOf(string text) =>
        Format.OneLine(text).EnumerateRunes().Sum(letter => Widths.GetOrAdd(letter, Measure));

    private static string Spell(Rune letter) =>
        letter.IsBmp && GlyphHelper.GlyphIndexFromCodePoint(letter.Value, Unit) != 0
            ? letter.ToString()
            : Format.CodePoint(letter);

    private static double Measure(Rune letter)
    {
        using var context = XGraphics.CreateMeasureContext(new(1, 1), XGraphicsUnit.Point, XPageDirection.Downwards);
        return context.MeasureString(Spell(letter), Unit).Width;
    }

    private static byte[] Read()
    {
        using var stream = typeof(FigureFont).Assembly.GetManifestResourceStream("Roboto-Regular.ttf")!;
        var bytes = new byte[stream.Length];
        stream.ReadExactly(bytes);
        return bytes;
    }
}
