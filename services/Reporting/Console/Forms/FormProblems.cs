namespace Ostwald.Reporting.Console.Forms;

/// <param name="Setting">The name of the field, or the path of the setting, that it is about.</param>
public sealed record FormProblem(string Message, string? Setting = null, bool IsAboutFile = false)
{
    /// <summary>The API may name a setting by its whole path, or name the object that holds it.</summary>
    public bool IsAbout(string field) =>
        Setting is not null
        && (
            Setting.Equals(field, StringComparison.OrdinalIgnoreCase)
            || Setting.EndsWith($".{field}", StringComparison.OrdinalIgnoreCase)
            || Setting.StartsWith($"{field}.", StringComparison.OrdinalIgnoreCase)
            || field.StartsWith($"{Setting}.", StringComparison.OrdinalIgnoreCase)
        );

    /// <summary>For where it is shown away from any field.</summary>
    public string WithLabel() => FormWords.LabelOf(Setting) is { } label ? $"{label}: {Message}" : Message;
}

/// <summary>
/// Why the form of this request was refused. A field takes the problem that is about it, its form takes what is left,
/// and the page's frame whatever no form took.
/// </summary>
public sealed class FormProblems
{
    private readonly List<FormProblem> waiting = [];

    /// <summary>How many have been shown so far.</summary>
    public int Taken { get; private set; }

    /// <summary>Whether the form that is being rendered is the one that was sent.</summary>
    public bool IsInSentForm { get; set; }

    public void Add(FormProblem problem) => waiting.Add(problem);

    public List<FormProblem> Take(Predicate<FormProblem> isWanted)
    {
        var taken = waiting.FindAll(isWanted);
        waiting.RemoveAll(isWanted);
        Taken += taken.Count;
        return taken;
    }
}
