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
    private static readonly Regex Notice = new("^(licen[cs]e|copying|notice|third-?party)", RegexOptions.IgnoreCase);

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

    /// <summary>What a package holds without saying so, with the metadata Package, License and Source.</summary>
    [Required]
    public ITaskItem[] Parts { get; set; }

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

        text.Append($"Arena's own code is under the {OwnLicense} licence. It comes with the software below, whose ");
        text.Append("licences\nand notices are copied from its own packages.\n");
        var packages =
            carried.GroupBy(origin => (Id: IdOf(origin), Version: origin.GetMetadata("NuGetPackageVersion")));
        foreach (var package in packages.OrderBy(package => package.Key.Id, StringComparer.OrdinalIgnoreCase))
        {
            Describe(package.Key.Id, package.Key.Version);
        }

        var expression = string.Join(" AND ", new[] { OwnLicense }.Union(licences));
        if (expression != License)
        {
            Log.LogError($"PackageLicenseExpression is {License}, but what is shipped is under {expression}.");
        }

        Directory.CreateDirectory(Path.GetDirectoryName(Destination));
        File.WriteAllText(Destination, text.ToString());
        return !Log.HasLoggedErrors;
    }

    private static string NameOf(ITaskItem file) => Path.GetFileName(file.ItemSpec.Replace('\\', '/'));

    private static string IdOf(ITaskItem file) => file.GetMetadata("NuGetPackageId");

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

        text.Append($"\n{new string('=', 100)}\n{id} {version}\n\n");
        Line("Authors", Find("authors")?.Value);
        Line("Copyright", Find("copyright")?.Value);
        Line("Source", Find("repository")?.Attribute("url")?.Value ?? Find("projectUrl")?.Value);
        Line("Licence", expression is null ? null : Named(expression));
        foreach (var part in Parts.Where(part => part.GetMetadata("Package") == id))
        {
            var licence = Named(part.GetMetadata("License"));
            Line("Holds", $"{part.ItemSpec}, from {part.GetMetadata("Source")}, under {licence}");
        }

        foreach (var file in notices.OrderBy(file => file, StringComparer.Ordinal))
        {
            Copy(file, id);
        }
    }

    /// <summary>Counts a licence among those shipped, and says where its text is.</summary>
    private string Named(string expression)
    {
        var isCompound = expression.Contains(" ");
        licences.Add(isCompound ? $"({expression})" : expression);
        return isCompound ? expression : $"{expression}, https://spdx.org/licenses/{expression}.html";
    }

    private void Line(string label, string value) => text.Append(value is null ? "" : $"{label}: {value.Trim()}\n");

    private void Copy(string file, string id)
    {
        var content = File.ReadAllText(file).Replace("\r\n", "\n").Trim();
        text.Append($"\n--- {Path.GetFileName(file)} ---\n\n");
        text.Append(written.TryGetValue(content, out var first) ? $"The same as that of {first}.\n" : content + "\n");
        written[content] = first ?? id;
    }
}
