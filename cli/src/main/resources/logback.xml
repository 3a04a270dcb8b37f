<configuration>
  <appender name="stderr" class="ch.qos.logback.core.ConsoleAppender">
    <target>System.err</target>
    <encoder>
      <pattern>%d{yyyy-MM-dd'T'HH:mm:ss.SSS'Z',UTC} %-5level %msg%n</pattern>
    </encoder>
  </appender>
  <logger name="dev.weir" level="INFO"/>
  <!-- Weir reports the libraries' failures in its own words, once each. The level debug adds their warnings. -->
  <root level="ERROR">
    <appender-ref ref="stderr"/>
  </root>
</configuration>
