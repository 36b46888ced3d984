namespace Ostwald.Tables.Cells;

/// <summary>The months as European languages write them in a date.</summary>
internal static class MonthNames
{
    // The English name comes first in each.
    private static readonly string[] Months =
    [
        "Jan januar jänner januari janvier enero janeiro gennaio stycznia ianuarie ian január "
            + "ledna oca ocak янв января",
        "Feb februar februari février febrero fevereiro febbraio lutego februarie febr február února "
            + "şub şubat фев февр февраля",
        "Mar maart marzo março marca marts martie márc március března mart мар марта",
        "Apr avril abril aprile kwietnia aprilie ápr április dubna nis nisan апр апреля",
        "May mayo maio maggio maja máj május května mayıs май мая",
        "Jun junio junho giugno czerwca iun iunie jún június června haz haziran июн июня",
        "Jul juillet julio julho luglio lipca iul iulie júl július července tem temmuz июл июля",
        "Aug augustus augusti agosto sierpnia augusztus srpna ağu ağustos авг августа",
        "Sep septembre septiembre setembro settembre września septembrie szept szeptember září "
            + "eyl eylül сен сент сентября",
        "Oct oktober octobre octubre outubro ottobre paź października octombrie október října eki ekim окт октября",
        "Nov novembre noviembre novembro listopada noi noiembrie listopadu kas kasım ноя нояб ноября",
        "Dec dezember décembre diciembre dezembro dicembre grudnia desember des decembrie "
            + "prosince ara aralık дек декабря",
    ];

    private static readonly Dictionary<string, string> English = Months
        .Select(month => month.Split(' '))
        .SelectMany(names => names.Select(name => KeyValuePair.Create(name, names[0])))
        .ToDictionary(StringComparer.OrdinalIgnoreCase);

    public static string? InEnglish(string word) => English.GetValueOrDefault(word);
}
