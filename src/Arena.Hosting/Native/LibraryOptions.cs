using System.Globalization;
using Arena.Models.Text;

namespace Arena.Hosting;

/// <summary>The options of a learner in a native library.</summary>
internal sealed class LibraryOptions : IPluginOptions, IReusesProcess, IHasDefaults
{
    public const string FileKey = "libraryFile";

    [Option("The library.")]
    public FileInfo? LibraryFile { get; init; }

    [Option("The learner's own options.")]
    public IReadOnlyDictionary<string, string> Own { get; init; } = new Dictionary<string, string>();

    public IReadOnlyDictionary<string, string> TuningRanges =>
        Declared.Where(option => option.Range is not null).ToDictionary(option => option.Name, option => option.Range!);

    public IReadOnlyDictionary<string, Type> OtherKeyTypes => Declared.ToDictionary(
        option => option.Name, option => double.IsNaN(NumberIn(option.Default)) ? typeof(string) : typeof(double));

    public IReadOnlyDictionary<string, string> Defaults =>
        Declared.ToDictionary(option => option.Name, option => option.Default);

    /// <summary>Its static variables last from one run to the next.</summary>
    public bool ReusesProcess => true;

    /// <summary>The value of each option as text, in the order of their declaration.</summary>
    public IEnumerable<string> Texts => Declared.Select(option =>
        Own.FirstOrDefault(given => Scalars.SameWord(given.Key, option.Name)).Value ?? option.Default);

    private List<LibraryOption> Declared
    {
        get
        {
            if (field is null)
            {
                using var library = new AgentLibrary(LibraryFile!.FullName);
                field = library.Options;
            }

            return field;
        }
    }

    /// <summary>True is 1 and false is 0. Other text is NaN.</summary>
    public static double NumberIn(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) ? number
        : bool.TryParse(text, out var flag) ? Convert.ToDouble(flag)
        : double.NaN;

    public IEnumerable<(string Key, string Message)> Validate()
    {
        var names = Declared.ConvertAll(option => option.Name);
        foreach (var (key, text) in Own)
        {
            if (Declared.Find(option => Scalars.SameWord(option.Name, key)) is not { } option)
            {
                yield return (key, $"{LibraryFile!.Name} has no such option.{Spelling.Hint(key, names)} "
                    + $"It takes: {string.Join(", ", names.DefaultIfEmpty("none"))}.");
            }
            else if (!double.IsNaN(NumberIn(option.Default)) && double.IsNaN(NumberIn(text)))
            {
                yield return (key, $"\"{text}\" is no number.");
            }
        }
    }
}
