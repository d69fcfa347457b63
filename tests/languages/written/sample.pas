PROGRAM Grades(input, output);
{ Sorts a table of students by score, and reports on it. }
LABEL done;
CONST max = 10; lowest = -1;
TYPE
  index = 1..max;
  student = RECORD id, score: integer; marks: ARRAY [1..3] OF integer; END;
  table = ARRAY [index] OF student;
VAR
  class: table;
  i, passed: integer;

FUNCTION Gcd(a, b: integer): integer;
BEGIN
  IF b = 0 THEN Gcd := a ELSE Gcd := Gcd(b, a MOD b)
END;

procedure Sort(var t: table; low, high: integer);
var i, j, pivot: integer;
  procedure Swap(var x, y: student);
  var old: student;
  begin old := x; x := y; y := old; end;
begin (* Hoare's quicksort *)
  i := low; j := high; pivot := t[(low + high) div 2].score;
  repeat
    while t[i].score < pivot do i := i + 1;
    while pivot < t[j].score do j := j-1;
    if i <= j then begin Swap(t[i], t[j]); i := i + 1; j := j - 1 end
  until i > j;
  if low < j then Sort(t, low, j);
  if i < high then Sort(t, i, high)
end;

procedure Rule;
begin writeln("----------") end;

begin
  for i := 1 to max do
  begin
    class[i].id := i;
    class[i].score := (-i * 37 + 500) mod 101;
    class[i].marks[1] := Gcd(i, 12)
  end;
  Sort(class, 1, max);
  Rule;
  passed := 0;
  for i := max downto 1 do
  begin
    if class[i].score = lowest then goto done;
    if not (class[i].score < 40) and (i <> 0) then
      if class[i].score >= 90 then writeln("distinction") else passed := passed + 1;
    case class[i].score div 25 of
      0, 1: ;
      2: write("fair");
      3, 4: begin write("good"); writeln end;
    end
  end;
done:
  writeln(passed)
end.
