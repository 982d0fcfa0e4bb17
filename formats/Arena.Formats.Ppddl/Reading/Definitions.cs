using Arena.Models.Text;

namespace Arena.Formats.Ppddl;

/// <summary>The two "define" forms that make a planning problem, found in one file or in two.</summary>
internal sealed record Definitions(Node Domain, Node Problem)
{
    private static readonly string[] DomainFiles = ["domain.pddl", "domain.ppddl", "domain.pddl.gz", "domain.ppddl.gz"];

    public static Definitions Read(string path, string? domainFile, IWarnings warnings)
    {
        var forms = Forms(path, warnings);
        var problem = Only(forms, "problem") ?? throw new InputException(
            $"{path}: there is no (define (problem ...)). Name the problem's file, and the domain's with --domain.");
        var domain = domainFile is null ? Only(forms, "domain") : null;
        if (domain is null)
        {
            var other = domainFile ?? Beside(path, problem);
            domain = Only(Forms(other, warnings), "domain")
                ?? throw new InputException($"{other}: there is no (define (domain ...)).");
        }

        var name = domain.Items[1].Items[1].Name();
        foreach (var wanted in Sections(problem, ":domain"))
        {
            wanted.Expect(1, "(:domain NAME)");
            if (wanted.Items[1].Name() == name)
            {
                continue;
            }

            var cause = $"the problem is for the domain {wanted.Items[1]}, but {domain.Place} defines '{name}'.";
            if (domainFile is null)
            {
                throw wanted.Error($"{cause} Name the domain's file with --domain.");
            }

            warnings.Warn($"{wanted.Place}: {cause} It is used all the same.");
        }

        return new(domain, problem);
    }

    public static IEnumerable<Node> Sections(Node definition, string name) =>
        definition.Items.Skip(2).Where(section => section.Head == name);

    private static string Beside(string path, Node problem) =>
        DomainFiles.Select(name => Path.Combine(Path.GetDirectoryName(path) ?? "", name)).FirstOrDefault(File.Exists)
        ?? throw problem.Error(
            "the domain is neither in this file nor in a domain.pddl beside it. Name its file with --domain.");

    private static List<Node> Forms(string path, IWarnings warnings)
    {
        var forms = Parentheses.Parse(TextFile.Read(path, warnings), path);
        foreach (var form in forms)
        {
            if (form.Items is not [{ Word: "define" }, { Head: "domain" or "problem", Items.Count: 2 }, ..])
            {
                throw form.Unexpected("(define (domain NAME) ...) or (define (problem NAME) ...)");
            }
        }

        return forms;
    }

    private static Node? Only(List<Node> forms, string kind)
    {
        var found = forms.FindAll(form => form.Items[1].Head == kind);
        return found.Count > 1
            ? throw found[1].Error($"this is a second {kind}. Give each a file of its own.")
            : found.FirstOrDefault();
    }
}
