using System.Text;
using System.Text.Json;
using Ostwald.Contracts.Streams;

namespace Ostwald.Tests.Auditing;

public sealed class CanonicalJsonTests
{
    // The example of RFC 8785, section 3.2, and numbers from its appendix B.
    [Theory]
    [InlineData(
        """{"numbers": [333333333.33333329, 1E30, 4.50, 2e-3, 0.000000000000000000000000001],"""
            + """ "literals": [null, true, false]}""",
        """{"literals":[null,true,false],"numbers":[333333333.3333333,1e+30,4.5,0.002,1e-27]}"""
    )]
    [InlineData("""["\u20ac$\u000F\u000aA'\u0042\u0022\u005c\\\"\/"]""", """["€$\u000f\nA'B\"\\\\\"/"]""")]
    [InlineData(
        "[-0, 1e-6, 9.999999999999997e-7, 1e21, 999999999999999900000, 9007199254740992, -0.0000033333333333333333]",
        "[0,0.000001,9.999999999999997e-7,1e+21,999999999999999900000,9007199254740992,-0.0000033333333333333333]"
    )]
    public void Events_are_hashed_in_the_canonical_form(string given, string canonical)
    {
        var json = new CanonicalJson();
        json.Write(JsonElement.Parse(given));
        Assert.Equal(canonical, Encoding.UTF8.GetString(json.Written));
    }
}
