using Arena.Models.Files;
using Arena.Models.Text;

namespace Arena.Python;

/// <summary>A plant that Python gives as the text of its file, in which A, B and x0 may be missing.</summary>
internal static class PlantMessage
{
    public static PositiveModel Read(string text, string name)
    {
        try
        {
            return PositiveDocument.Read(Document.Parse(text, name), isContinuous: false, allowsMissingDynamics: true);
        }
        catch (InputException fault)
        {
            // The text is one line, which the user has never seen.
            throw new InputException(fault.Message.Replace(", line 1:", ":", StringComparison.Ordinal));
        }
    }
}
