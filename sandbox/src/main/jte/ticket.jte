@import dev.weir.sandbox.oauth.Requests
@param Requests.Pending request
<input type="hidden" name="request_uri" value="${request.uri()}">
<input type="hidden" name="secret" value="${request.secret()}">
