using Arena.Hosting;
using Arena.Results;

namespace Arena.Tools.Comparing;

/// <summary>One of the tournaments that are compared.</summary>
/// <param name="Label">Tells it from the others.</param>
/// <param name="Stored">Its results.</param>
internal sealed record Source(string Label, StoredTournament Stored)
{
    /// <summary>These say where a file or a program lay, and not what it was.</summary>
    private static readonly string[] PlaceKeys =
        ["interpreter", "file", "idFile", ProgramOptions.FolderKey, LibraryOptions.FileKey];

    private static readonly string[] CodeExtensions = [".py", ".ipynb", ".dll", ".so", ".dylib"];

    public Manifest Manifest => Stored.Manifest;

    /// <summary>Each path's last name, with as many of the folders before it as it takes to tell them apart.</summary>
    public static string[] LabelsOf(string[] paths)
    {
        var parts = Array.ConvertAll(paths, path =>
            Path.GetFullPath(path).Split(Path.DirectorySeparatorChar, StringSplitOptions.RemoveEmptyEntries));
        for (var count = 1; count <= parts.Max(names => names.Length); count++)
        {
            var labels = Array.ConvertAll(parts, names => names[Math.Max(0, names.Length - count)]);
            if (labels.Distinct().Count() == labels.Length)
            {
                return Array.ConvertAll(labels, label => label.EndsWith(".zip", StringComparison.OrdinalIgnoreCase)
                    && !labels.Contains(label[..^4]) ? label[..^4] : label);
            }
        }

        return [.. paths.Select((_, index) => $"{index + 1}")];
    }

    /// <summary>Why another source's environment is not the same problem as this one's; null if it is.</summary>
    public string? DifferenceOf(EnvironmentRecord own, Source other, EnvironmentRecord theirs)
    {
        // Where each run draws an instance, the hash is of instances that the seed and the name have drawn.
        var hashesAgree = !own.HasInstanceForEachRun || StreamsOf(own) == other.StreamsOf(theirs);
        var hasModel = own.Facts.StartValue is not null && hashesAgree;
        var ownOptions = OptionsOf(own.Entry);
        var theirOptions = OptionsOf(theirs.Entry);
        var option =
            ownOptions.Keys.Intersect(theirOptions.Keys).FirstOrDefault(key => ownOptions[key] != theirOptions[key]);
        return own.Entry.Use != theirs.Entry.Use ? "the plugin"
            : (own.Episodes, own.IsContinuing) != (theirs.Episodes, theirs.IsContinuing)
            ? $"the number of {own.Period}s"
            : !(own.Varied ?? []).SequenceEqual(theirs.Varied ?? []) ? "vary"
            : option is not null ? $"the option {option}"
            : hashesAgree && own.Facts.ModelHash != theirs.Facts.ModelHash ? "the model"
            : hashesAgree && own.Facts.StepLimit != theirs.Facts.StepLimit ? "the step limit"
            : !FilesOf(own.Entry, hasModel).SequenceEqual(FilesOf(theirs.Entry, hasModel)) ? "a file"
            : null;
    }

    /// <summary>Equal where runs of the same number meet the same instance and the same luck.</summary>
    public string StreamsOf(EnvironmentRecord environment) =>
        $"{Manifest.Seed} {environment.CouplesPairs} {environment.Entry.Name}";

    /// <summary>Why another source's agent is another version, wherever its files lay; null if it is not.</summary>
    public string? DifferenceOf(EntryRecord own, Source other, EntryRecord theirs)
    {
        static string? FirstKey(IReadOnlyDictionary<string, string> one, IReadOnlyDictionary<string, string> two) =>
            one.Keys.Union(two.Keys).FirstOrDefault(key => one.GetValueOrDefault(key) != two.GetValueOrDefault(key));
        static IEnumerable<string> Code(EntryRecord agent) =>
            (agent.Files?.Values ?? [agent.Fingerprint]).Order(StringComparer.Ordinal);
        var none = new Dictionary<string, string>();
        return own.Use != theirs.Use || !Code(own).SequenceEqual(Code(theirs)) ? "the code"
            : own.View != theirs.View ? "the view"
            : FirstKey(OptionsOf(own), OptionsOf(theirs)) is { } option ? $"the option {option}"
            : FirstKey(own.Versions ?? none, theirs.Versions ?? none)
                ?? InputsOf(own).Select(set => set.ConflictWith(other.InputsOf(theirs)))
                    .OfType<string>().FirstOrDefault();
    }

    private static Dictionary<string, string> OptionsOf(EntryRecord entry)
    {
        bool NamesFiles(string value) =>
            value.Trim('[', ']').Split(", ").All(item => entry.Files?.ContainsKey(item) == true);
        return entry.Options.Where(option => !PlaceKeys.Contains(option.Key) && !NamesFiles(option.Value))
            .ToDictionary();
    }

    /// <summary>The hash of a model stands for its files. Arena's own code differs from release to release.</summary>
    private static IEnumerable<string> FilesOf(EntryRecord entry, bool hasModel) => (
        from file in entry.Files ?? new Dictionary<string, string>()
        where !file.Key.StartsWith("Arena.", StringComparison.Ordinal)
        where !hasModel || CodeExtensions.Contains(Path.GetExtension(file.Key))
        select file.Value).Order(StringComparer.Ordinal);

    private List<InputSet> InputsOf(EntryRecord agent) =>
        [.. Manifest.Pairings.Where(pairing => pairing.Agent == agent.Name).SelectMany(Stored.InputsOf).Distinct()];
}
