<?xml version="1.0" encoding="UTF-8"?>
<testsuites name="jpcheck" tests="4" failures="2" errors="0" skipped="0">
  <testsuite name="mine" tests="4" failures="2" errors="0" skipped="0">
    <properties>
      <property name="subject" value="mine"/>
      <property name="version" value="0.0.0"/>
      <property name="edition" value="community"/>
      <property name="source" value="suite suite.json version 9e2bf7743593bebb, 4 cases, run on 2026-12-21, jpcheck 1.0.0"/>
    </properties>
    <testcase classname="mine.suite" name="0,0 floor(a)"><failure type="wrong-result" message="wrong-result: expected 1, got 2">expression  floor(a)
given       {&quot;a&quot;:1.5,&quot;b&quot;:[2.5,3]}
expected    1
actual      2
rule        floor.value: `floor` gives the greatest whole number that is not above its argument. (floor)
rerun       jpcheck run --impl ./mine -d suite.json -t suite,0,0
</failure></testcase>
    <testcase classname="mine.suite" name="0,1 b[].floor(@)"><failure type="wrong-result" message="wrong-result: expected [2,3], got [3,3]">expression  b[].floor(@)
given       {&quot;a&quot;:1.5,&quot;b&quot;:[2.5,3]}
expected    [2,3]
actual      [3,3]
rule        floor.value: `floor` gives the greatest whole number that is not above its argument. (floor)
rerun       jpcheck run --impl ./mine -d suite.json -t suite,0,1
</failure></testcase>
    <testcase classname="mine.suite" name="0,2 ceil(a)"/>
    <testcase classname="mine.suite" name="0,3 floor(b)"/>
  </testsuite>
</testsuites>
