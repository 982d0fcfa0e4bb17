using System;
using System.Collections.Generic;
using System.IO;
using System.Linq;
using System.Text;
using System.Text.RegularExpressions;
using System.Xml.Linq;
using Microsoft.Build.Framework;

/// <summary>
/// The build task that writes the notices of what a package carries, from its dependencies' own packages. MSBuild
/// compiles this file by itself, against .NET Standard 2.0.
/// </summary>
public sealed class WriteNotices : Microsoft.Build.Utilities.Task
{
    private const string OwnLicense = "MIT";

    private static readonly Regex Code = new(@"\.(dll|dylib|ttf|so(\.[0-9.]+)?)$", RegexOptions.IgnoreCase);
    private static readonly Regex Notice = new("^(licen[cs]e|copying|notice|third-?p|ofl)", RegexOptions.IgnoreCase);

    /// <summary>
    /// A statement of copyright with a name in it. Some packages have only a year there, or a remark.
    /// </summary>
    private static readonly Regex Holder = new(@"^(?!.*licensed under)(?!Copyright\W*\d*$).*\p{L}");

    /// <summary>Each text that has been written, with the package that brought it first.</summary>
    private readonly Dictionary<string, string> written = new();
    private readonly SortedSet<string> licences = new(StringComparer.Ordinal);
    private readonly StringBuilder text = new();

    /// <summary>The files that are shipped.</summary>
    [Required]
    public ITaskItem[] Files { get; set; }

    /// <summary>Files of dependencies, with the metadata NuGetPackageId and NuGetPackageVersion.</summary>
    [Required]
    public ITaskItem[] Origins { get; set; }

    /// <summary>
    /// What a package holds without saying so, with the metadata Package, Holder, License and Source.
    /// </summary>
    [Required]
    public ITaskItem[] Parts { get; set; }

    /// <summary>Each known licence, with the metadata File and From for its text, or else Statement.</summary>
    [Required]
    public ITaskItem[] Texts { get; set; }

    /// <summary>The folder of restored packages.</summary>
    [Required]
    public string PackageRoot { get; set; }

    /// <summary>The SPDX expression in the package's metadata. It must be the one for all that is shipped.</summary>
    [Required]
    public string License { get; set; }

    [Required]
    public string Destination { get; set; }

    public override bool Execute()
    {
        var shipped = new HashSet<string>(Files.Select(NameOf).Where(name => Code.IsMatch(name)));
        var carried = Origins.Where(origin => shipped.Contains(NameOf(origin)) && IdOf(origin).Length > 0).ToList();
        var unknown = shipped.Except(carried.Select(NameOf));
        foreach (var name in unknown.Where(name => !name.StartsWith("arena.", StringComparison.OrdinalIgnoreCase)))
        {
            Log.LogError($"{name} would be shipped, but is in no dependency's package. Remove it from plugins/.");
        }

        var own = Texts.Single(licence => licence.ItemSpec == OwnLicense).GetMetadata("File");
        text.Append($"Arena's own code is under this licence:\n\n{Read(own)}\n\n");
        text.Append(
            "It comes with the software below. The terms of each licence that is named there are at the end.\n");
        var packages =
            carried.GroupBy(origin => (Id: IdOf(origin), Version: origin.GetMetadata("NuGetPackageVersion")));
        foreach (var package in packages.OrderBy(package => package.Key.Id, StringComparer.OrdinalIgnoreCase))
        {
            Describe(package.Key.Id, package.Key.Version);
        }

        foreach (var licence in licences)
        {
            WriteTerms(licence);
        }

        var expression = string.Join(" AND ", new[] { OwnLicense }.Union(licences));
        if (expression != License)
        {
            Log.LogError($"The package says {License}, but what is shipped is under {expression}.");
        }

        Directory.CreateDirectory(Path.GetDirectoryName(Destination));
        File.WriteAllText(Destination, text.ToString());
        return !Log.HasLoggedErrors;
    }

    private static string NameOf(ITaskItem file) => Path.GetFileName(file.ItemSpec.Replace('\\', '/'));

    private static string IdOf(ITaskItem file) => file.GetMetadata("NuGetPackageId");

    private static string Read(string file) => File.ReadAllText(file).Replace("\r\n", "\n").Trim();

    private void Describe(string id, string version)
    {
        var folder = Path.Combine(PackageRoot, id.ToLowerInvariant(), version.ToLowerInvariant());
        var metadata = XDocument.Load(Directory.GetFiles(folder, "*.nuspec").Single()).Descendants().ToList();
        XElement Find(string name) => metadata.Find(element => element.Name.LocalName == name);
        var expression = Find("license")?.Attribute("type")?.Value == "expression" ? Find("license").Value : null;
        var notices = Directory.GetFiles(folder).Where(file => Notice.IsMatch(Path.GetFileName(file))).ToList();
        if (expression is null && notices.Count == 0)
        {
            Log.LogError($"{id} {version} would be shipped, but its package states no licence.");
        }

        var authors = Find("authors")?.Value;
        var copyright = Find("copyright")?.Value ?? "";
        Heading($"{id} {version}");
        Line("Authors", authors);
        Line("Copyright", Holder.IsMatch(copyright) ? copyright : $"Copyright (c) {authors}");
        Line("Source", Find("repository")?.Attribute("url")?.Value ?? Find("projectUrl")?.Value);
        Line("Licence", expression is null ? null : Named(expression));
        foreach (var part in Parts.Where(part => part.GetMetadata("Package") == id))
        {
            var licence = Named(part.GetMetadata("License"));
            var holder = part.GetMetadata("Holder") is { Length: > 0 } name ? $", copyright (c) {name}" : "";
            Line("Holds", $"{part.ItemSpec}{holder}, from {part.GetMetadata("Source")}, under {licence}");
        }

        foreach (var file in notices.OrderBy(file => file, StringComparer.Ordinal))
        {
            Copy(file, id);
        }
    }

    /// <summary>Counts the licences of an expression among those shipped.</summary>
    private string Named(string expression)
    {
        licences.UnionWith(expression.Split(new[] { " AND " }, StringSplitOptions.None));
        return expression;
    }

    private void WriteTerms(string licence)
    {
        var known = Texts.FirstOrDefault(item => item.ItemSpec == licence);
        if (known is null)
        {
            Log.LogError($"Software under {licence} would be shipped without its terms. Add a LicenseText for it.");
            return;
        }

        var file = known.GetMetadata("File");
        var terms = file.Length > 0 ? Read(file) : known.GetMetadata("Statement");
        Heading($"The licence {licence}, https://spdx.org/licenses/{licence}.html");
        text.Append(terms.Substring(terms.IndexOf(known.GetMetadata("From"), StringComparison.Ordinal)) + "\n");
    }

    private void Heading(string title) => text.Append($"\n{new string('=', 100)}\n{title}\n\n");

    private void Line(string label, string value) => text.Append(value is null ? "" : $"{label}: {value.Trim()}\n");

    private void Copy(string file, string id)
    {
        var content = Read(file);
        text.Append($"\n--- {Path.GetFileName(file)} ---\n\n");
        text.Append(written.TryGetValue(content, out var first) ? $"The same as that of {first}.\n" : content + "\n");
        written[content] = first ?? id;
    }
}
